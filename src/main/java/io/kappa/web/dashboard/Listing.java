package io.kappa.web.dashboard;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.kappa.pipeline.fields.RecordComponents;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searches, sorts and pages a list as a request asks, so that a browser fetches only the rows that it shows. */
final class Listing<T> {
    private final Search<T> search;
    private final Comparator<T> usualOrder;
    private final Map<String, Comparator<T>> ascending = new TreeMap<>();
    private final Map<String, Comparator<T>> descending = new TreeMap<>();

    /** Of {@code total} rows, {@code matched} met the search, and {@code rows} are those from the offset on. */
    record Slice<T>(int total, int matched, List<T> rows) {}

    /** Says which rows one word of a search finds. */
    interface Search<T> {
        /** The word is in lower case. */
        Predicate<T> matcher(String word, List<T> all);

        static <T> Search<T> within(Function<T, String> text) {
            return (word, all) ->
                    row -> text.apply(row).toLowerCase(Locale.ROOT).contains(word);
        }
    }

    Listing(Search<T> search, Comparator<T> usualOrder) {
        this.search = search;
        this.usualOrder = usualOrder;
    }

    /** Makes the rows sortable by each plain component of a record that they are, or hold. */
    @SuppressWarnings("unchecked") // They are numbers, times, text and enums.
    <R> Listing<T> sortableByAll(Class<R> type, Function<T, R> part) {
        RecordComponents<R> fields = new RecordComponents<>(type);
        for (String name : fields.names()) {
            Class<?> fieldType = fields.named(name).getType();
            if (fieldType != List.class && !fieldType.isRecord()) {
                Function<Object, @Nullable Object> accessor = fields.accessor(name);
                sortable(name, row -> (Comparable<Object>) accessor.apply(part.apply(row)));
            }
        }
        return this;
    }

    /** Unknown values come last in both directions. */
    <V extends Comparable<? super V>> Listing<T> sortable(String field, Function<T, @Nullable V> value) {
        ascending.put(field, Comparator.comparing(value, Comparator.nullsLast(Comparator.<V>naturalOrder())));
        descending.put(field, Comparator.comparing(value, Comparator.nullsLast(Comparator.<V>reverseOrder())));
        return this;
    }

    Slice<T> slice(List<T> all, Context request) {
        return slice(all, matching(all, request), request);
    }

    /** The rows that every word of the search finds. */
    List<T> matching(List<T> all, Context request) {
        String words =
                Objects.requireNonNullElse(request.queryParam("search"), "").toLowerCase(Locale.ROOT);
        return all.stream()
                .filter(Stream.of(words.split("\\s+", -1))
                        .filter(word -> !word.isEmpty())
                        .distinct()
                        .map(word -> search.matcher(word, all))
                        .reduce(row -> true, Predicate::and))
                .toList();
    }

    Slice<T> slice(List<T> all, List<T> matched, Context request) {
        List<T> rows = matched.stream()
                .sorted(order(request.queryParam("sort")))
                .skip(count(request, "offset", 0))
                .limit(count(request, "limit", Integer.MAX_VALUE))
                .toList();
        return new Slice<>(all.size(), matched.size(), rows);
    }

    private Comparator<T> order(@Nullable String sort) {
        if (sort == null || sort.isEmpty()) {
            return usualOrder;
        }
        Comparator<T> order = sort.startsWith("-") ? descending.get(sort.substring(1)) : ascending.get(sort);
        if (order == null) {
            throw new BadRequestResponse("sort must be one of " + String.join(", ", ascending.keySet())
                    + ", with - before it for the largest first, but was \"" + sort + "\".");
        }
        return order.thenComparing(usualOrder);
    }

    private static int count(Context request, String name, int whenAbsent) {
        String text = request.queryParam(name);
        if (text == null) {
            return whenAbsent;
        }
        if (!text.matches("[0-9]{1,9}")) {
            throw new BadRequestResponse(
                    name + " must be a whole number from 0 to 999999999, but was \"" + text + "\".");
        }
        return Integer.parseInt(text);
    }
}
