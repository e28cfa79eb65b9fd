package io.kappa.connect.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.SourceRequest.Prices;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How one kind of message becomes ticks or quotes.
 *
 * @param symbols gives kappa's symbol for the message's, which is empty where none is mapped; null passes the message over
 * @param contractIds gives kappa's id for the message's name of an option
 * @param isOffMarket picks the trades whose prices are not the market's at their time
 * @param isRecap picks the messages that tell of an earlier trade. A symbol's first one only shows where its numbering stands.
 */
public record Mapping(
        Fields fields,
        Function<String, @Nullable String> symbols,
        UnaryOperator<String> contractIds,
        Predicate<JsonNode> isOffMarket,
        Predicate<JsonNode> isRecap) {
    /** For the symbols that are keys of the map, which may still change. Its values are kappa's names for them. */
    public static Mapping of(String fields, Map<String, String> symbols) {
        return of(Fields.parse(fields), symbols::get);
    }

    private static Mapping of(Fields fields, Function<String, @Nullable String> symbols) {
        return new Mapping(fields, symbols, id -> id, message -> false, message -> false);
    }

    public Mapping withContractIds(UnaryOperator<String> ids) {
        return new Mapping(fields, symbols, ids, isOffMarket, isRecap);
    }

    public Mapping withOffMarket(Predicate<JsonNode> test) {
        return new Mapping(fields, symbols, contractIds, test, isRecap);
    }

    public Mapping withRecaps(Predicate<JsonNode> test) {
        return new Mapping(fields, symbols, contractIds, isOffMarket, test);
    }

    /**
     * The user's own mappings. Where they have both trades and quotes of the underlying, only one of the two is kept.
     *
     * @throws IllegalArgumentException with a message that continues a sentence about {@code --fields}
     */
    public static List<Mapping> allOf(List<Fields> kinds, SourceRequest request) {
        boolean hasTrades = kinds.stream().anyMatch(kind -> kind.price() != null);
        boolean hasMids = kinds.stream().anyMatch(kind -> kind.bid() != null && kind.contract() == null);
        if (request.prices() == Prices.TRADES && !hasTrades) {
            throw new IllegalArgumentException("needs a price for --prices trades");
        }
        if (request.prices() == Prices.QUOTES && !hasMids) {
            throw new IllegalArgumentException("needs the underlying's bid and ask for --prices quotes");
        }
        boolean takesTrades = hasTrades && request.prices() != Prices.QUOTES;
        return kinds.stream()
                .filter(kind -> kind.contract() != null || (takesTrades ? kind.price() : kind.bid()) != null)
                .map(kind -> of(takesTrades ? kind : kind.withoutPrice(), naming(kind, request.symbols())))
                .toList();
    }

    private static Function<String, @Nullable String> naming(Fields kind, List<String> wanted) {
        if (kind.symbol() != null || kind.isSymbolInKey()) {
            Set<String> kept = Set.copyOf(wanted);
            return symbol -> kept.isEmpty() || kept.contains(symbol) ? symbol : null;
        }
        if (wanted.size() != 1) {
            throw new IllegalArgumentException(
                    "has no symbol. Add symbol=POINTER, or symbol=key for a topic, or name the only one with --symbols");
        }
        return none -> wanted.get(0);
    }
}
