package io.kappa.tickfile.layout;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.Row;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of a file's first rows: its name, if it has one, and what its cells look like. */
final class Column {
    /** Enough cells to tell a column's content, spread over the sample. */
    private static final int CELLS_TO_CLASSIFY = 100;

    private static final Pattern WHOLE = Pattern.compile("\\d+");

    private static final Pattern DOTTED_CLOCK = Pattern.compile("[012]?\\d\\.[0-5]\\d\\.[0-5]\\d");

    private final int index;
    private final String name;
    private final @Nullable RankedRole meaning;
    private final List<String> cells;
    private final List<String> values;
    private @Nullable Content content;

    Column(int index, String name, List<Row> rows) {
        this.index = index;
        this.name = name;
        meaning = RankedRole.of(name).orElse(null);
        cells = rows.stream().map(row -> row.text(index)).toList();
        values = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    }

    int index() {
        return index;
    }

    /** Empty if the file gives it none. */
    String name() {
        return name;
    }

    /** How a message refers to it. */
    String label() {
        return name.isEmpty() ? "column " + (index + 1) : Cells.quote(name);
    }

    boolean isNamed(Role role) {
        return meaning != null && meaning.role() == role;
    }

    boolean hasKnownName() {
        return meaning != null;
    }

    int rank() {
        return meaning != null ? meaning.rank() : Integer.MAX_VALUE;
    }

    /** One for each row of the sample. */
    List<String> cells() {
        return cells;
    }

    /** The cells that are not empty. */
    List<String> values() {
        return values;
    }

    String example() {
        return Cells.quote(values.isEmpty() ? "" : values.get(0));
    }

    /** What most of its values look like. */
    Content content() {
        if (content == null) {
            content = classify();
        }
        return content;
    }

    boolean holds(Content expected) {
        return content() == expected;
    }

    /** Whether more than half of the values pass, which leaves room for bad rows. */
    boolean mostly(Predicate<String> test) {
        return 2 * values.stream().filter(test).count() > values.size();
    }

    boolean isWhole() {
        return content().isNumber()
                && values.stream()
                        .allMatch(value -> WHOLE.matcher(value).matches() || Double.isNaN(roughNumber(value)));
    }

    boolean isConstant() {
        return values.stream().distinct().count() <= 1;
    }

    /** One for each row, NaN where there is none. The file's decimal mark is not settled yet, so these are rough. */
    double[] numbers() {
        DecimalMark mark = shownMark().orElse(DecimalMark.POINT);
        return cells.stream().mapToDouble(mark::parse).toArray();
    }

    boolean hasPositiveNumber() {
        return values.stream().anyMatch(value -> roughNumber(value) > 0);
    }

    /** Whether nine in ten steps between its numbers go the same way, as those of a time or a counter do. */
    boolean isOrdered() {
        double[] numbers = numbers();
        int up = 0;
        int down = 0;
        for (int i = 1; i < numbers.length; i++) {
            up += numbers[i] > numbers[i - 1] ? 1 : 0;
            down += numbers[i] < numbers[i - 1] ? 1 : 0;
        }
        return 10 * Math.min(up, down) <= up + down;
    }

    /** The decimal mark that most of the telling values show. */
    Optional<DecimalMark> shownMark() {
        return commonest(
                values.stream()
                        .flatMap(value -> DecimalMark.shownBy(value).stream())
                        .limit(CELLS_TO_CLASSIFY)
                        .toList(),
                DecimalMark.class);
    }

    /** 09.30.15 is a time of day in Finland and Italy, but 10.12.15 alone is more likely a date. */
    boolean isDottedClock() {
        return isNamed(Role.TIME)
                && mostly(DOTTED_CLOCK.asMatchPredicate())
                && values.stream()
                        .anyMatch(value -> Content.stamp(value).isEmpty()
                                && DOTTED_CLOCK.matcher(value).matches());
    }

    private Content classify() {
        if (isDottedClock()) {
            return Content.CLOCK;
        }
        int stride = 1 + values.size() / CELLS_TO_CLASSIFY;
        List<Content> contents = IntStream.iterate(0, i -> i < values.size(), i -> i + stride)
                .mapToObj(i -> Content.of(values.get(i)))
                .toList();
        // Words among values are bad or missing cells, unless they are the great majority.
        List<Content> ofValues = contents.stream().filter(Content::isValue).toList();
        Content commonest = commonest(4 * ofValues.size() >= contents.size() ? ofValues : contents, Content.class)
                .orElse(Content.EMPTY);
        return commonest == Content.DATE && contents.contains(Content.DATE_TIME) ? Content.DATE_TIME : commonest;
    }

    private static double roughNumber(String value) {
        double number = DecimalMark.POINT.parse(value);
        return Double.isNaN(number) ? DecimalMark.COMMA.parse(value) : number;
    }

    private static <E extends Enum<E>> Optional<E> commonest(List<E> items, Class<E> type) {
        Map<E, Long> counts = items.stream().collect(groupingBy(item -> item, () -> new EnumMap<>(type), counting()));
        return counts.keySet().stream().max(Comparator.comparing(counts::get));
    }
}
