package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What a column's name says that it is for. Of two columns with one role, that of the lower rank is the likelier. */
record RankedRole(Role role, int rank) {
    private static final int MAX_NAME_CHARS = 100;

    /** Puts a name of which only one word is known behind all that are known in full. */
    private static final int LOOSE_RANK = 1000;

    private static final Pattern UNITS = Pattern.compile(
            "\\(.*?\\)|\\[.*?]|(?<![a-z])(in|utc|gmt|e[sd]?t|ct|[ce]et|local|[mun]?s|msc|millis|usdt?|eur|gbp|jpy|chf)(?![a-z])",
            Pattern.CASE_INSENSITIVE);
    /** The top of the book, as in {@code L1-BidPrice}, {@code ask_px_00} and {@code bids[0].price}. */
    private static final Pattern BEST_QUOTE =
            Pattern.compile("(?:l1)?((?:best)?(?:bid|ask|offer))s?[01]?(?:price|px|prc|rate)?(?:0*[01]|l1)?");

    private static final Pattern DEEPER_QUOTE = Pattern.compile("(bid|ask)s?\\d+price");

    /** Words that give a longer name their meaning, as in {@code RateBid}, {@code stock_symbol} and {@code expiry_date}. */
    private static final Pattern TELLING_WORD = Pattern.compile("(?i)(?<![a-z])((bid|ask|symbol|ticker)$"
            + "|(size|qty|vol|volume)(?![a-z]|.*price)|(expiry|expiration|maturity|delivery|prev|previous)(?![a-z]))");

    private static final Pattern WORD_START = Pattern.compile("(?<=[a-z])(?=[A-Z])");
    private static final Map<String, RankedRole> BY_NAME = index();

    /** Tries the name as it is, then without the path of {@code data.price}, then without its unit, then by one word. */
    static Optional<RankedRole> of(String name) {
        if (name.length() > MAX_NAME_CHARS) {
            return Optional.empty();
        }
        return exactly(name).or(() -> inPart(name).map(meaning -> new RankedRole(meaning.role, meaning.rank + 1)));
    }

    private static Optional<RankedRole> inPart(String name) {
        String words = spaced(name);
        return IntStream.range(0, name.length())
                .filter(at -> name.charAt(at) == '.')
                .boxed()
                .flatMap(dot -> exactly(name.substring(dot + 1)).stream())
                .findFirst()
                .or(() -> exactly(UNITS.matcher(words).replaceAll("")))
                .or(() -> TELLING_WORD
                        .matcher(words)
                        .results()
                        .findFirst()
                        .flatMap(word -> exactly(word.group()))
                        .map(meaning -> new RankedRole(meaning.role, meaning.rank + LOOSE_RANK)));
    }

    /** Sets the words of a name in camel case apart. */
    static String spaced(String name) {
        return WORD_START.matcher(name).replaceAll(" ");
    }

    private static Optional<RankedRole> exactly(String name) {
        String key = Cells.key(name);
        Matcher quote = BEST_QUOTE.matcher(key);
        if (quote.matches()) {
            return Optional.ofNullable(BY_NAME.get(quote.group(1)));
        }
        return DEEPER_QUOTE.matcher(key).matches()
                ? Optional.of(new RankedRole(Role.OTHER, 0))
                : Optional.ofNullable(BY_NAME.get(key));
    }

    private static Map<String, RankedRole> index() {
        Map<String, RankedRole> index = new HashMap<>();
        for (Role role : Role.values()) {
            List<String> names = role.names();
            for (int rank = 0; rank < names.size(); rank++) {
                // The odd ranks are left to names that match only in part.
                index.put(Cells.key(names.get(rank)), new RankedRole(role, 2 * rank));
            }
        }
        return index;
    }
}
