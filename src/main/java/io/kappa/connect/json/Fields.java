package io.kappa.connect.json;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where one kind of message has its values, as {@code --fields} says it.
 *
 * @param each the list of messages within a frame; null where the frame itself is the message or the list
 * @param time null takes the time of arrival
 * @param symbol for an option's quote, the underlying's
 * @param ids together they tell a trade from the symbol's others
 * @param sequence a number that rises by one with each message of a symbol
 */
public record Fields(
        List<Selector> selectors,
        @Nullable JsonPointer each,
        @Nullable JsonPointer time,
        @Nullable JsonPointer symbol,
        boolean isSymbolInKey,
        @Nullable JsonPointer price,
        @Nullable JsonPointer bid,
        @Nullable JsonPointer ask,
        @Nullable JsonPointer contract,
        List<JsonPointer> ids,
        @Nullable JsonPointer sequence) {
    public static final String EXAMPLE = "time=/t,symbol=/S,price=/p";

    private static final List<String> NAMES =
            List.of("time", "symbol", "price", "bid", "ask", "contract", "underlying", "id", "sequence", "each");

    /** Asks for a field to have one of some values. One that ends in {@code *} stands for all that start so. */
    record Selector(JsonPointer field, List<String> values) {
        boolean matches(JsonNode message) {
            String found = message.at(field).asText();
            for (String value : values) {
                if (value.endsWith("*")
                        ? !found.isEmpty() && found.regionMatches(0, value, 0, value.length() - 1)
                        : found.equals(value)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Reads one kind. The message of an {@link IllegalArgumentException} continues a sentence about the text. */
    public static Fields parse(String text) {
        List<Selector> selectors = new ArrayList<>();
        List<JsonPointer> ids = new ArrayList<>();
        Map<String, JsonPointer> named = new HashMap<>();
        boolean isSymbolInKey = false;
        for (String part : text.split(",", -1)) {
            String[] sides = part.strip().split("\\s*=\\s*", 2);
            require(
                    sides.length == 2 && !sides[1].isEmpty(),
                    "has \"" + part + "\", which is not NAME=POINTER. Write it like " + EXAMPLE);
            String name = sides[0].equals("underlying") ? "symbol" : sides[0];
            if (name.startsWith("/")) {
                selectors.add(new Selector(pointer(name), List.of(sides[1].split("\\|", -1))));
            } else if (name.equals("id")) {
                ids.add(pointer(sides[1]));
            } else if (name.equals("symbol") && sides[1].equals("key")) {
                isSymbolInKey = true;
            } else {
                require(NAMES.contains(name), "has no field \"" + name + "\". It takes " + String.join(", ", NAMES));
                require(named.put(name, pointer(sides[1])) == null, "gives " + name + " twice");
            }
        }
        require(!(isSymbolInKey && named.containsKey("symbol")), "gives symbol twice");
        require(named.containsKey("bid") == named.containsKey("ask"), "needs both bid and ask, or neither");
        require(
                named.containsKey("price") || named.containsKey("bid"),
                "needs a price, or a bid and an ask, as in " + EXAMPLE);
        require(
                !(named.containsKey("contract") && named.containsKey("price")),
                "takes an option's bid and ask, and not its price");
        return new Fields(
                List.copyOf(selectors),
                named.get("each"),
                named.get("time"),
                named.get("symbol"),
                isSymbolInKey,
                named.get("price"),
                named.get("bid"),
                named.get("ask"),
                named.get("contract"),
                List.copyOf(ids),
                named.get("sequence"));
    }

    private static JsonPointer pointer(String text) {
        require(
                text.startsWith("/"),
                "has \"" + text + "\", which is no JSON Pointer. Write /" + text.replace('.', '/'));
        require(!text.matches(".*~(?![01]).*"), "has \"" + text + "\". Write ~0 for a ~ in a key, and ~1 for a /");
        return JsonPointer.compile(text);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    /** Whether the message is of this kind. Without selectors, any that has a price or a side is. */
    boolean selects(JsonNode message) {
        if (selectors.isEmpty()) {
            return price != null ? has(message, price) : has(message, bid) || has(message, ask);
        }
        for (Selector selector : selectors) {
            if (!selector.matches(message)) {
                return false;
            }
        }
        return true;
    }

    private static boolean has(JsonNode message, @Nullable JsonPointer field) {
        return field != null && !message.at(field).isMissingNode();
    }

    Fields withoutPrice() {
        return new Fields(selectors, each, time, symbol, isSymbolInKey, null, bid, ask, contract, ids, sequence);
    }
}
