package io.kappa.connect.socket.venues;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.config.Key;
import io.kappa.config.Secret;
import io.kappa.config.Settings;
import io.kappa.connect.json.Mapping;
import io.kappa.connect.socket.Dialogue;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.Line;
import io.kappa.pipeline.Contract;
import io.kappa.text.Words;
import io.kappa.tickfile.contracts.ListedOption;
import io.kappa.tickfile.layout.Polygon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One of the clusters of Polygon, now Massive: its stocks, its indices or its options. Each needs a connection of its own. */
record PolygonCluster(Secret key, String cluster, List<String> channels, List<Contract> contracts) implements Dialogue {
    private static final String INDEX = "I:";
    private static final String OPTION = "O:";
    private static final double UNITS_PER_OPTION = 100;

    static List<Endpoint> endpoints(VenueRequest request) {
        Map<String, String> stocks = new LinkedHashMap<>();
        Map<String, String> indices = new LinkedHashMap<>();
        Map<String, String> options = new LinkedHashMap<>();
        List<Contract> contracts = new ArrayList<>();
        for (String symbol : request.symbols()) {
            if (symbol.startsWith(OPTION)) {
                Contract contract = contractOf(symbol, request.source().settings());
                contracts.add(contract);
                options.put(symbol, contract.underlying());
            } else if (symbol.startsWith(INDEX) && symbol.length() > INDEX.length()) {
                // Without its prefix, an index is the underlying that its options name.
                indices.put(symbol, symbol.substring(INDEX.length()));
            } else if (symbol.contains(":")) {
                throw new IllegalArgumentException("polygon takes shares, indices such as I:SPX and options such as"
                        + " O:SPY261218P00600000, and not " + symbol);
            } else {
                stocks.put(symbol, symbol);
            }
        }
        Secret key = new Secret(request.key(Key.POLYGON_KEY, "POLYGON_API_KEY", "MASSIVE_API_KEY"));
        noteMissingUnderlyings(options.values(), stocks, indices, request);
        Mapping ofStocks = request.wantsMids()
                ? Mapping.of("/ev=Q,time=/t,symbol=/sym,bid=/bp,ask=/ap", stocks)
                : Mapping.of("/ev=T,time=/t,symbol=/sym,price=/p,id=/i,id=/x,id=/t,id=/q", stocks)
                        .withOffMarket(trade ->
                                trade.path("c").valueStream().anyMatch(code -> Polygon.isOffMarket(code.asText())));
        Mapping ofIndices = Mapping.of("/ev=V,time=/t,symbol=/T,price=/val", indices);
        Mapping ofOptions = Mapping.of("/ev=Q,time=/t,symbol=/sym,contract=/sym,bid=/bp,ask=/ap", options)
                .withContractIds(symbol -> symbol.substring(OPTION.length()));
        return Stream.of(
                        new PolygonCluster(
                                        key, "stocks", channels(request.wantsMids() ? "Q." : "T.", stocks), List.of())
                                .at(request, ofStocks, stocks),
                        new PolygonCluster(key, "indices", channels("V.", indices), List.of())
                                .at(request, ofIndices, indices),
                        new PolygonCluster(key, "options", channels("Q.", options), contracts)
                                .at(request, ofOptions, options))
                .filter(endpoint -> !endpoint.symbols().isEmpty())
                .toList();
    }

    private static Contract contractOf(String symbol, Settings settings) {
        ListedOption option = ListedOption.parse(symbol)
                .orElseThrow(() ->
                        new IllegalArgumentException(symbol + " is no option's symbol, such as O:SPY261218P00600000"));
        Instant expiry = option.expiry(settings.calendar(option.underlying()));
        return Contract.of(option.id(), option.underlying(), option.type(), option.strike(), expiry)
                .withMultiplier(UNITS_PER_OPTION)
                .withStyle(option.usualStyle());
    }

    private static void noteMissingUnderlyings(
            Collection<String> underlyings,
            Map<String, String> stocks,
            Map<String, String> indices,
            VenueRequest request) {
        Set<String> missing = new LinkedHashSet<>(underlyings);
        missing.removeAll(stocks.values());
        missing.removeAll(indices.values());
        if (!missing.isEmpty()) {
            request.source()
                    .notes()
                    .accept(
                            "The options on " + Words.some(missing)
                                    + " have no prices without their underlying's ticks. Add it to --symbols, unless another feed brings it.");
        }
    }

    private static List<String> channels(String prefix, Map<String, String> symbols) {
        return symbols.keySet().stream().map(symbol -> prefix + symbol).toList();
    }

    private Endpoint at(VenueRequest request, Mapping mapping, Map<String, String> symbols) {
        return new Endpoint(
                request.address().withSegment(cluster), this, List.of(mapping), List.copyOf(symbols.values()), null);
    }

    @Override
    public void opened(Line line) {
        // The server speaks first.
    }

    @Override
    public void heard(JsonNode message, Line line) {
        if (!message.path("ev").asText().equals("status")) {
            return;
        }
        String cause = message.path("message").asText(message.path("status").asText());
        switch (message.path("status").asText()) {
            case "connected" -> line.sendJson(Map.of("action", "auth", "params", key.text()));
            case "auth_success" -> {
                if (!contracts.isEmpty()) {
                    line.list(contracts);
                }
                line.sendJson(Map.of("action", "subscribe", "params", String.join(",", channels)));
                line.ready();
            }
            case "success" -> {}
            case "auth_failed" ->
                line.refuse("the login to its " + cluster, cause, "Check polygon-key, and that your plan has them.");
            case "error" -> {
                if (cause.matches("(?is).*(slow|buffer|internal|again).*")) {
                    line.drop(cause);
                } else {
                    line.refuse(
                            "the subscription to its " + cluster,
                            cause,
                            "Check --symbols, and that your plan has them.");
                }
            }
            case "max_connections" -> {
                if (line.hasBeenReady()) {
                    line.drop(cause);
                } else {
                    line.refuse(
                            "the connection to its " + cluster, cause, "Stop the other program that uses this key.");
                }
            }
            default -> line.note(cause);
        }
    }
}
