package io.kappa.connect.socket.venues;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.config.Key;
import io.kappa.config.Secret;
import io.kappa.connect.json.Mapping;
import io.kappa.connect.socket.Dialogue;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.Line;
import io.kappa.text.Words;
import io.kappa.tickfile.layout.Taq;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Alpaca's stream of US shares. */
record Alpaca(Secret key, Secret secret, List<String> symbols, String channel) implements Dialogue {
    static List<Endpoint> endpoints(VenueRequest request) {
        Map<String, String> symbols = VenueRequest.asTheyAre(request.symbols());
        // Each exchange numbers its own trades, and starts afresh each day.
        Mapping mapping = request.wantsMids()
                ? Mapping.of("/T=q,time=/t,symbol=/S,bid=/bp,ask=/ap", symbols)
                : Mapping.of("/T=t,time=/t,symbol=/S,price=/p,id=/i,id=/x,id=/t", symbols)
                        .withOffMarket(trade ->
                                trade.path("c").valueStream().anyMatch(code -> Taq.isOffMarket(code.asText())));
        Dialogue dialogue = new Alpaca(
                new Secret(request.key(Key.ALPACA_KEY, "APCA_API_KEY_ID")),
                new Secret(request.key(Key.ALPACA_SECRET, "APCA_API_SECRET_KEY")),
                request.symbols(),
                request.wantsMids() ? "quotes" : "trades");
        return List.of(new Endpoint(request.address(), dialogue, List.of(mapping), request.symbols(), null));
    }

    @Override
    public void opened(Line line) {
        // The server speaks first.
    }

    @Override
    public void heard(JsonNode message, Line line) {
        String words = message.path("msg").asText();
        switch (message.path("T").asText()) {
            case "success" -> {
                if (words.equals("connected")) {
                    line.sendJson(Map.of("action", "auth", "key", key.text(), "secret", secret.text()));
                } else if (words.equals("authenticated")) {
                    line.sendJson(Map.of("action", "subscribe", channel, symbols));
                }
            }
            case "subscription" -> confirm(message.path(channel), line);
            case "error" -> fail(message.path("code").asInt(), words, line);
            default -> {}
        }
    }

    private void confirm(JsonNode granted, Line line) {
        Set<String> missing = new LinkedHashSet<>(symbols);
        granted.forEach(symbol -> missing.remove(symbol.asText()));
        if (missing.isEmpty()) {
            line.ready();
        } else {
            line.refuse("the subscription", "it left out " + Words.some(missing), "Check --symbols.");
        }
    }

    private static void fail(int code, String words, Line line) {
        String cause = words + " (" + code + ")";
        switch (code) {
            case 401, 402 -> line.refuse("the login", cause, "Check alpaca-key and alpaca-secret.");
            case 400, 405 -> line.refuse("the subscription", cause, "Check --symbols, and how many your plan allows.");
            case 408, 409, 410 ->
                line.refuse("the subscription", cause, "Your plan lacks this stream. Choose another with --url.");
            case 403 -> {} // It was logged in already.
            default -> {
                // After a lost connection, the one in the way is kappa's own, which the server has yet to let go.
                if (code == 406 && !line.hasBeenReady()) {
                    line.refuse("the connection", cause, "Stop the other program that uses this key.");
                } else {
                    line.drop(cause);
                }
            }
        }
    }
}
