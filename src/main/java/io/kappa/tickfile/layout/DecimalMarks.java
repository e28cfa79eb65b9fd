package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.Dialect;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles, once for a file, whether the price 1,234 is above a thousand or below two. */
final class DecimalMarks {
    private DecimalMarks() {}

    static DecimalMark settle(
            Sample sample, List<Column> prices, @Nullable DecimalMark stated, Consumer<String> notes) {
        Optional<DecimalMark> shown = Optional.ofNullable(stated).or(() -> shown(sample, prices));
        DecimalMark mark = shown.orElseGet(() -> assume(sample, prices.get(0), notes));
        if (shown.isPresent() && mark == DecimalMark.COMMA) {
            notes.accept("decimal comma");
        }
        return mark;
    }

    /** By the first prices, or else by later ones, or else by the file's other numbers. */
    private static Optional<DecimalMark> shown(Sample sample, List<Column> prices) {
        if (sample.dialect() == Dialect.PARQUET
                && prices.get(0).values().stream().noneMatch(value -> value.contains(","))) {
            return Optional.of(DecimalMark.POINT);
        }
        Column price = prices.get(0);
        boolean mayHaveCommas = sample.dialect() == Dialect.SEMICOLON
                || (sample.dialect() != Dialect.COMMA && price.isWhole())
                || price.values().stream().anyMatch(value -> value.contains(","));
        return firstShown(prices.stream())
                .or(() -> mayHaveCommas
                        ? sample.search(
                                        price,
                                        value -> DecimalMark.shownBy(value).isPresent())
                                .flatMap(DecimalMark::shownBy)
                        : Optional.empty())
                .or(() -> firstShown(sample.columns().stream().filter(column -> column.holds(Content.NUMBER))));
    }

    private static Optional<DecimalMark> firstShown(Stream<Column> columns) {
        return columns.flatMap(column -> column.shownMark().stream()).findFirst();
    }

    /** Every price has three digits after its mark. That is a point's usual job, and a comma's between semicolons. */
    private static DecimalMark assume(Sample sample, Column price, Consumer<String> notes) {
        boolean semicolons = sample.dialect() == Dialect.SEMICOLON;
        String example = price.values().stream()
                .filter(DecimalMark::isAmbiguous)
                .findFirst()
                .orElse("");
        boolean isComma = example.contains(",");
        // Between semicolons either mark is common, and a later price is likely to tell.
        if (semicolons ? !example.isEmpty() && sample.file().mayGrow() : isComma) {
            throw sample.doubt(
                    "the " + (isComma ? "comma" : "point") + " in the price " + Cells.quote(example)
                            + " could be a decimal mark or group its digits",
                    "Add --decimal comma or --decimal point.");
        }
        DecimalMark mark = isComma ? DecimalMark.COMMA : DecimalMark.POINT;
        if (semicolons && !example.isEmpty()) {
            notes.accept(Cells.quote(example) + " taken as " + mark.parse(example) + ", which --decimal changes");
        }
        return mark;
    }
}
