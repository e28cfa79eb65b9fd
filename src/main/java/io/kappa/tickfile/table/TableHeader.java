package io.kappa.tickfile.table;

import static java.util.stream.Collectors.toSet;

import io.kappa.KappaException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The row that names a table's columns, and the dialect in which it does so. */
final class TableHeader {
    private static final int MAX_TITLE_ROWS = 100;

    private final Dialect dialect;
    private final long line;
    private final List<String> names;
    private final List<String> keys;
    private final List<Integer> knownIndexes;

    private TableHeader(Dialect dialect, long line, List<String> names, Set<String> knownKeys) {
        this.dialect = dialect;
        this.line = line;
        this.names = names;
        keys = names.stream().map(Cells::key).toList();
        knownIndexes = IntStream.range(0, keys.size())
                .filter(index -> knownKeys.contains(keys.get(index)))
                .boxed()
                .toList();
    }

    static TableHeader find(DecodedFile file, Collection<String> knownColumns, Collection<String> otherNames) {
        String example = String.join(",", knownColumns);
        if (file.isEmpty()) {
            throw new KappaException(
                    file.name() + ":1: the file is empty. It needs a header with names out of " + example + ".");
        }
        TableHeader header = candidates(
                        file,
                        Stream.concat(knownColumns.stream(), otherNames.stream())
                                .map(Cells::key)
                                .collect(toSet()))
                .stream()
                .filter(candidate -> !candidate.knownIndexes.isEmpty())
                .max(Comparator.comparingInt(candidate -> candidate.knownIndexes.size()))
                .orElseThrow(() -> new KappaException(
                        file.name() + ":1: no row names the columns. Add a header with names out of " + example + "."));
        for (int index : header.knownIndexes) {
            if (header.indexOf(header.keys.get(index)) != index
                    && knownColumns.stream().map(Cells::key).anyMatch(header.keys.get(index)::equals)) {
                throw new KappaException(file.name() + ":" + header.line() + ": two columns are named "
                        + Cells.quote(header.names.get(index)) + ". Remove one of them.");
            }
        }
        return header;
    }

    private static List<TableHeader> candidates(DecodedFile file, Set<String> knownKeys) {
        if (!file.keys().isEmpty()) {
            return List.of(new TableHeader(file.likelyDialects().get(0), 0, file.keys(), knownKeys));
        }
        List<TableHeader> candidates = new ArrayList<>();
        // Commas come first for the sake of a table with one column, which every dialect fits.
        for (Dialect dialect :
                List.of(Dialect.COMMA, Dialect.SEMICOLON, Dialect.TAB, Dialect.PIPE, Dialect.ALIGNED, Dialect.SPACE)) {
            if (!file.allows(dialect)) {
                continue;
            }
            file.head(dialect).stream()
                    .limit(MAX_TITLE_ROWS)
                    .filter(row -> dialect != Dialect.SPACE || row.raw().chars().noneMatch(c -> c == ',' || c == ';'))
                    .map(row -> new TableHeader(dialect, row.line(), row.cells().subList(0, row.width()), knownKeys))
                    .forEach(candidates::add);
        }
        // A comment may list the columns too, so it is the header only if no other row does as well.
        candidates.sort(Comparator.comparing(header -> header.names.toString().startsWith("[#")));
        return candidates;
    }

    Dialect dialect() {
        return dialect;
    }

    long line() {
        return Math.max(line, 1);
    }

    List<Integer> knownIndexes() {
        return knownIndexes;
    }

    List<String> names() {
        return names;
    }

    int indexOf(String key) {
        return keys.indexOf(key);
    }

    /** Whether the row lies below the header, and is not the header again. */
    boolean isFollowedBy(Row row) {
        return row.line() > line && !row.cells().equals(names);
    }

    /** Why the row's cells cannot be matched with the columns, or null if they can. */
    @Nullable
    String misfit(Row row) {
        if (row.defect() != null) {
            return row.defect();
        }
        return row.width() > names.size()
                ? "it has " + row.width() + " cells, but the header has " + names.size()
                        + "; put quotes around a cell that holds the separator"
                : null;
    }
}
