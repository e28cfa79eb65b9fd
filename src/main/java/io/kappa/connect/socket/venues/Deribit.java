package io.kappa.connect.socket.venues;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.connect.json.Mapping;
import io.kappa.connect.socket.Dialogue;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.Line;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import io.kappa.text.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Deribit, which needs no login: each coin's index as its ticks, and the options that are quoted in that coin. */
final class Deribit implements Dialogue {
    private static final int HEARTBEAT_SECONDS = 10;
    private static final Duration SILENCE = Duration.ofSeconds(3 * HEARTBEAT_SECONDS);
    private static final Duration LISTING_INTERVAL = Duration.ofMinutes(5);

    // A chain has about a thousand options, and a burst of requests would end the connection.
    private static final int CHANNELS_PER_REQUEST = 100;
    private static final Duration REQUEST_PAUSE = Duration.ofMillis(400);

    private static final int TOO_MANY_REQUESTS = 10028;
    private static final int INVALID_PARAMETERS = -32602;

    private final Map<String, String> coinsByIndexChannel = new LinkedHashMap<>();
    private final Map<String, String> coinsByOption = new HashMap<>();
    private final Map<Long, Consumer<JsonNode>> awaitedAnswers = new HashMap<>();
    private final Deque<String> channelsToSubscribe = new ArrayDeque<>();
    private long lastRequestId;
    private boolean isSubscribing;

    private Deribit(List<String> coins) {
        coins.forEach(
                coin -> coinsByIndexChannel.put("deribit_price_index." + coin.toLowerCase(Locale.ROOT) + "_usd", coin));
    }

    static List<Endpoint> endpoints(VenueRequest request) {
        if (request.source().prices() != null) {
            throw new IllegalArgumentException(
                    "--prices has no use with deribit, whose ticks are its index. Leave it out");
        }
        Deribit dialogue = new Deribit(request.symbols());
        List<Mapping> mappings = List.of(
                Mapping.of(
                        "each=/params,/channel=ticker.*|quote.*,time=/data/timestamp,symbol=/data/instrument_name,"
                                + "contract=/data/instrument_name,bid=/data/best_bid_price,ask=/data/best_ask_price",
                        dialogue.coinsByOption),
                Mapping.of(
                        "each=/params,/channel=deribit_price_index.*,time=/data/timestamp,symbol=/channel,price=/data/price,"
                                + "id=/data/timestamp",
                        dialogue.coinsByIndexChannel));
        return List.of(new Endpoint(request.address(), dialogue, mappings, request.symbols(), SILENCE));
    }

    @Override
    public void opened(Line line) {
        coinsByOption.clear();
        awaitedAnswers.clear();
        channelsToSubscribe.clear();
        isSubscribing = false;
        call("set_heartbeat", Map.of("interval", HEARTBEAT_SECONDS), line, answer -> dropOnError(answer, line));
        subscribe(List.copyOf(coinsByIndexChannel.keySet()), line, refused -> {
            if (refused.isEmpty()) {
                line.ready();
                coinsByIndexChannel.values().forEach(coin -> askForOptions(coin, line));
            } else {
                List<String> coins =
                        refused.stream().map(coinsByIndexChannel::get).toList();
                line.refuse(
                        "the subscription",
                        "it has no index of " + Words.some(coins),
                        "Give --symbols a coin, such as BTC or ETH.");
            }
        });
    }

    @Override
    public void heard(JsonNode message, Line line) {
        Consumer<JsonNode> handler = awaitedAnswers.remove(message.path("id").asLong());
        if (message.at("/error/code").asInt() == TOO_MANY_REQUESTS) {
            dropOnError(message, line);
        } else if (handler != null) {
            handler.accept(message);
        } else if (message.at("/params/type").asText().equals("test_request")) {
            call("test", Map.of(), line, answer -> {});
        }
    }

    private void call(String method, Map<String, ?> parameters, Line line, Consumer<JsonNode> onAnswer) {
        awaitedAnswers.put(++lastRequestId, onAnswer);
        line.sendJson(
                Map.of("jsonrpc", "2.0", "id", lastRequestId, "method", "public/" + method, "params", parameters));
    }

    /** Whether there was one. */
    private static boolean dropOnError(JsonNode answer, Line line) {
        if (answer.has("error")) {
            line.drop(answer.at("/error/message").asText() + " ("
                    + answer.at("/error/code").asText() + ")");
        }
        return answer.has("error");
    }

    /** A bad channel is as a rule no error, and is only left out of the result. */
    private void subscribe(List<String> channels, Line line, Consumer<Set<String>> onRefused) {
        call("subscribe", Map.of("channels", channels), line, answer -> {
            if (answer.at("/error/code").asInt() == INVALID_PARAMETERS || !dropOnError(answer, line)) {
                Set<String> refused = new LinkedHashSet<>(channels);
                answer.path("result").forEach(channel -> refused.remove(channel.asText()));
                onRefused.accept(refused);
            }
        });
    }

    private void askForOptions(String coin, Line line) {
        call("get_instruments", Map.of("currency", coin, "kind", "option"), line, answer -> {
            if (answer.at("/error/code").asInt() == INVALID_PARAMETERS) {
                line.note("it has no options that are quoted in " + coin + ", so only the index is fed.");
            } else if (!dropOnError(answer, line)) {
                list(coin, answer.path("result"), line);
                line.after(LISTING_INTERVAL, () -> askForOptions(coin, line));
            }
        });
    }

    private void list(String coin, JsonNode instruments, Line line) {
        Map<String, Contract> listed = new LinkedHashMap<>();
        for (JsonNode instrument : instruments) {
            String name = instrument.path("instrument_name").asText();
            // Those such as BTC_USDC-... are quoted in money.
            if (name.startsWith(coin + "-") && instrument.path("kind").asText().equals("option")) {
                try {
                    listed.put(name, contractOf(name, coin, instrument));
                } catch (IllegalArgumentException e) {
                    line.note(name + " is left out: " + e.getMessage() + ".");
                }
            }
        }
        line.list(List.copyOf(listed.values()));
        coinsByOption
                .entrySet()
                .removeIf(known -> known.getValue().equals(coin) && !listed.containsKey(known.getKey()));
        for (String name : listed.keySet()) {
            if (coinsByOption.put(name, coin) == null) {
                channelsToSubscribe.add("ticker." + name + ".100ms");
            }
        }
        if (!isSubscribing) {
            subscribeToNextOptions(line);
        }
    }

    private static Contract contractOf(String name, String coin, JsonNode instrument) {
        return Contract.of(
                        name,
                        coin,
                        Checks.oneOf(
                                "option_type", instrument.path("option_type").asText(), OptionType.values()),
                        instrument.path("strike").asDouble(),
                        Instant.ofEpochMilli(
                                instrument.path("expiration_timestamp").asLong(Long.MAX_VALUE)))
                .withMultiplier(instrument.path("contract_size").asDouble(1));
    }

    private void subscribeToNextOptions(Line line) {
        List<String> channels = new ArrayList<>();
        while (channels.size() < CHANNELS_PER_REQUEST && !channelsToSubscribe.isEmpty()) {
            channels.add(channelsToSubscribe.remove());
        }
        isSubscribing = !channels.isEmpty();
        if (isSubscribing) {
            subscribe(channels, line, refused -> {
                if (!refused.isEmpty()) {
                    line.note("it gives no quotes on " + Words.some(refused) + ".");
                }
                line.after(REQUEST_PAUSE, () -> subscribeToNextOptions(line));
            });
        }
    }
}
