package io.kappa.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Output records in the form in which two runs must agree. */
final class OutputsBySymbol {
    private OutputsBySymbol() {}

    /** Each instrument's records in their order. Where a rejected tick came from depends on the route, and is left out. */
    static Map<String, List<JsonNode>> of(List<JsonNode> records) {
        Map<String, List<JsonNode>> bySymbol = new TreeMap<>();
        for (JsonNode record : records) {
            ObjectNode copy = record.deepCopy();
            String symbol =
                    record.path(record.has("symbol") ? "symbol" : "underlying").asText();
            bySymbol.computeIfAbsent(symbol, unused -> new ArrayList<>())
                    .add(copy.remove(List.of("source", "partition", "offset", "raw")));
        }
        return bySymbol;
    }

    /** What compaction cannot change: the last record of each contract that is still live. */
    static Map<String, List<JsonNode>> ofBook(List<JsonNode> records) {
        Map<String, JsonNode> latest = new TreeMap<>();
        records.forEach(record -> latest.put(record.get("underlying") + "/" + record.get("contractId"), record));
        return of(latest.values().stream()
                .filter(record -> record.get("state").asText().equals("LIVE"))
                .toList());
    }
}
