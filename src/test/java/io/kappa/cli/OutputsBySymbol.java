package io.kappa.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;

/** Output records, as lines of JSON, in the form in which two runs must agree. Parsing them would take longer than the runs. */
final class OutputsBySymbol {

    private OutputsBySymbol() {}

    /** Each instrument's records in their order. Where a rejected tick came from depends on the route, and is left out. */
    static Map<String, List<String>> of(List<String> lines) {
        Map<String, List<String>> bySymbol = new TreeMap<>();
        for (String line : lines) {
            String symbol = text(line, line.contains("\"symbol\":") ? "symbol" : "underlying");
            boolean isReject = line.startsWith("{\"reason\":");
            bySymbol.computeIfAbsent(symbol, unused -> new ArrayList<>())
                    .add(isReject ? line.substring(0, line.indexOf(",\"source\":")) : line);
        }
        return bySymbol;
    }

    /** What compaction cannot change: the last record of each contract that is still live. */
    static Map<String, List<String>> ofBook(List<String> lines) {
        Map<String, String> latest = new TreeMap<>();
        lines.forEach(line -> latest.put(text(line, "underlying") + "/" + text(line, "contractId"), line));
        return of(latest.values().stream()
                .filter(line -> text(line, "state").equals("LIVE"))
                .toList());
    }

    /** Empty if the field is null. */
    private static String text(String line, String field) {
        return StringUtils.defaultString(StringUtils.substringBetween(line, "\"" + field + "\":\"", "\""));
    }
}
