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
import org.jspecify.annotations.Nullable;

/** Searches, sorts and pages a list as a request asks, so that a browser fetches only the rows that it shows. */
final class Listing<T> {
    private final Function<T, String> searchedText;
    private final Comparator<T> usualOrder;
    private final Map<String, Comparator<T>> ascending = new TreeMap<>();
    private final Map<String, Comparator<T>> descending = new TreeMap<>();

    /** Of {@code total} rows, {@code matched} met the search, and {@code rows} are those from the offset on. */
    record Slice<T>(int total, int matched, List<T> rows) {}

    /** The rows can be sorted by each of their record's components but lists. */
    @SuppressWarnings("unchecked") // They are numbers, times, text and enums.
    Listing(Class<T> type, Function<T, String> searchedText, Comparator<T> usualOrder) {
        this.searchedText = searchedText;
        this.usualOrder = usualOrder;
        RecordComponents<T> fields = new RecordComponents<>(type);
        fields.names().stream()
                .filter(name -> fields.named(name).getType() != List.class)
                .forEach(name -> sortable(
                        name, row -> (Comparable<Object>) fields.accessor(name).apply(row)));
    }

    /** Unknown values come last in both directions. */
    <V extends Comparable<? super V>> Listing<T> sortable(String field, Function<T, @Nullable V> value) {
        ascending.put(field, Comparator.comparing(value, Comparator.nullsLast(Comparator.<V>naturalOrder())));
        descending.put(field, Comparator.comparing(value, Comparator.nullsLast(Comparator.<V>reverseOrder())));
        return this;
    }

    Slice<T> slice(List<T> all, Context request) {
        String search = Objects.requireNonNullElse(request.queryParam("search"), "");
        List<String> words = List.of(search.strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
        List<T> matched = all.stream()
                .filter(row -> words.stream().allMatch(searchedText.apply(row).toLowerCase(Locale.ROOT)::contains))
                .toList();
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
