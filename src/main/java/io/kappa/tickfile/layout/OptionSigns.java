package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecodedFile;
import java.util.List;
import java.util.function.Predicate;

/**
 * What shows that a table is about options, whose premiums must not be taken for the underlying's price.
 *
 * @param hasOptionColumn whether a column gives strikes, or the ids of contracts
 * @param symbolColumns the columns in which some cell is an option's symbol
 * @param hasOtherSymbols whether those columns name other things too
 */
public record OptionSigns(boolean hasOptionColumn, List<Integer> symbolColumns, boolean hasOtherSymbols) {
    public static OptionSigns of(DecodedFile file, Predicate<String> isOptionSymbol) {
        List<Column> columns = file.likelyDialects().stream()
                .map(dialect -> new Sample(file, dialect))
                .filter(sample -> !sample.rows().isEmpty())
                .findFirst()
                .map(Sample::columns)
                .orElse(List.of());
        List<Column> withSymbols = columns.stream()
                .filter(column -> column.holds(Content.TEXT)
                        && column.values().stream().distinct().anyMatch(isOptionSymbol))
                .toList();
        return new OptionSigns(
                columns.stream().anyMatch(OptionSigns::isOfOptions),
                withSymbols.stream().map(Column::index).toList(),
                withSymbols.stream()
                        .anyMatch(column -> !column.values().stream().distinct().allMatch(isOptionSymbol)));
    }

    private static boolean isOfOptions(Column column) {
        String name = Cells.key(column.name().replaceFirst(".*\\.", ""));
        return name.equals("contractid") || (OptionColumn.STRIKE.names().contains(name) && column.hasPositiveNumber());
    }
}
