package io.kappa.connect.fix;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The bids or the offers of one instrument, kept by entry id where the venue gives ids, and otherwise by price. */
final class BookSide {
    /** How many entries stand at each price, the best first. */
    private final NavigableMap<Double, Integer> levels;

    private final Map<String, Double> pricesById = new HashMap<>();

    BookSide(Comparator<Double> bestFirst) {
        levels = new TreeMap<>(bestFirst);
    }

    @Nullable
    Double best() {
        return levels.isEmpty() ? null : levels.firstKey();
    }

    void clear() {
        levels.clear();
        pricesById.clear();
    }

    boolean has(String id) {
        return pricesById.containsKey(id);
    }

    /** Gives the price that the entry had. Null for an unknown id. */
    @Nullable
    Double remove(String id) {
        Double price = pricesById.remove(id);
        if (price != null) {
            levels.computeIfPresent(price, (unused, count) -> count == 1 ? null : count - 1);
        }
        return price;
    }

    void put(String id, double price) {
        // A snapshot may have come without the ids that the increments have, and nothing would ever delete its entries.
        if (pricesById.isEmpty()) {
            levels.clear();
        }
        remove(id);
        pricesById.put(id, price);
        levels.merge(price, 1, Integer::sum);
    }

    void putPrice(double price) {
        levels.putIfAbsent(price, 1);
    }

    void removePrice(double price) {
        levels.remove(price);
    }

    /** The best is level 1. */
    void removeLevel(int level) {
        levels.keySet().stream().skip(level - 1L).findFirst().ifPresent(levels::remove);
    }

    /** A venue says nothing more of a level that is pushed out of the subscribed depth. */
    void keepBest(int depth) {
        while (levels.size() > depth) {
            levels.pollLastEntry();
        }
    }
}
