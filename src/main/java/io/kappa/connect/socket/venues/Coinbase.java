package io.kappa.connect.socket.venues;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.connect.json.Mapping;
import io.kappa.connect.socket.Dialogue;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.Line;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Coinbase Exchange, which needs no login. */
record Coinbase(List<String> products, String channel) implements Dialogue {
    /** Its heartbeats come each second. */
    private static final Duration SILENCE = Duration.ofSeconds(10);

    static List<Endpoint> endpoints(VenueRequest request) {
        Map<String, String> symbols = VenueRequest.asTheyAre(request.symbols());
        // Either channel opens with the last trade, which may be minutes old. Tickers skip trades, so they show no
        // gaps.
        Mapping mapping = request.wantsMids()
                ? Mapping.of(
                                "/type=ticker,time=/time,symbol=/product_id,bid=/best_bid,ask=/best_ask,id=/trade_id",
                                symbols)
                        .withRecaps(ticker -> true)
                : Mapping.of(
                                "/type=match|last_match,time=/time,symbol=/product_id,price=/price,sequence=/trade_id",
                                symbols)
                        .withRecaps(trade -> trade.path("type").asText().equals("last_match"));
        Dialogue dialogue = new Coinbase(request.symbols(), request.wantsMids() ? "ticker" : "matches");
        return List.of(new Endpoint(request.address(), dialogue, List.of(mapping), request.symbols(), SILENCE));
    }

    @Override
    public void opened(Line line) {
        line.sendJson(Map.of("type", "subscribe", "product_ids", products, "channels", List.of(channel, "heartbeat")));
    }

    @Override
    public void heard(JsonNode message, Line line) {
        String type = message.path("type").asText();
        if (type.equals("subscriptions")) {
            line.ready();
        } else if (type.equals("error")) {
            String cause = message.path("message").asText()
                    + (message.has("reason") ? " (" + message.path("reason").asText() + ")" : "");
            if (cause.matches("(?is).*(not a valid product|delisted|authenticat).*")
                    || (!line.hasBeenReady() && !cause.matches("(?is).*(slow|too many|rate|limit|internal|again).*"))) {
                line.refuse("the subscription", cause, "Check --symbols, which are written like BTC-USD.");
            } else {
                line.drop(cause);
            }
        }
    }
}
