package io.kappa.tickfile.contracts;

import io.kappa.text.Words;
import io.kappa.tickfile.table.Cells;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The symbols that have ticks, which other files may spell in another case or without their punctuation. */
public final class Underlyings {
    private final Set<String> symbols;
    private final Map<String, List<String>> byKey;
    private final Set<String> respelt = new TreeSet<>();

    public Underlyings(Collection<String> symbols) {
        this.symbols = Set.copyOf(symbols);
        byKey = symbols.stream().collect(Collectors.groupingBy(Cells::key));
    }

    /** The ticks' spelling, where only one fits. */
    public String spelling(String written) {
        List<String> fitting =
                symbols.contains(written) ? List.of() : byKey.getOrDefault(Cells.key(written), List.of());
        if (fitting.size() != 1 || Cells.key(written).isEmpty()) {
            return written;
        }
        respelt.add(written + " as " + fitting.get(0));
        return fitting.get(0);
    }

    boolean hasTicks(String symbol) {
        return symbols.contains(symbol);
    }

    boolean isEmpty() {
        return symbols.isEmpty();
    }

    /** For a row that names none. Empty unless there is just one. */
    String only() {
        return symbols.size() == 1 ? symbols.iterator().next() : "";
    }

    /** For a file's summary: what has been respelt since the last call. */
    String takeRemark() {
        String remark = respelt.isEmpty() ? "" : "; read " + Words.some(respelt);
        respelt.clear();
        return remark;
    }
}
