package io.kappa.web.dashboard;

import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Matches a word of a search against rows that stand for options. An id such as GOOG160115C00375000 holds many numbers, so a
 * number is never looked for as mere digits: "750 call" must find neither that contract nor the puts.
 */
final class ContractSearch<T> implements Listing.Search<T> {
    private static final Pattern NUMBER = Pattern.compile("(\\d{1,15}(?:\\.\\d{0,15})?)([cp]?)");

    private final Function<T, Terms> terms;

    /** What a row is searched by. The strike and the type are null for a row that has none. */
    record Terms(
            String text,
            @Nullable OptionType type,
            @Nullable Double strike) {

        static Terms of(String text, @Nullable BookEntry option) {
            return option == null
                    ? new Terms(text, null, null)
                    : new Terms(text + " " + option.expiry(), option.type(), option.strike());
        }
    }

    ContractSearch(Function<T, Terms> terms) {
        this.terms = terms;
    }

    @Override
    public Predicate<T> matcher(String word, List<T> all) {
        Predicate<Terms> matcher = termsMatcher(word, all);
        return row -> matcher.test(terms.apply(row));
    }

    private Predicate<Terms> termsMatcher(String word, List<T> all) {
        if (word.matches("calls?|puts?")) {
            return ofType(word);
        }
        Matcher number = NUMBER.matcher(word);
        if (!number.matches()) {
            return row -> row.text().toLowerCase(Locale.ROOT).contains(word);
        }
        Double strike = Double.valueOf(number.group(1));
        Predicate<Terms> atStrike = row -> strike.equals(row.strike());
        if (all.stream().map(terms).anyMatch(atStrike)) {
            return number.group(2).isEmpty() ? atStrike : atStrike.and(ofType(number.group(2)));
        }
        // No strike is meant, but perhaps a year, or a date within an id.
        Pattern whole = Pattern.compile("(?<![\\d.])" + Pattern.quote(word) + "(?!\\.?\\d)", Pattern.CASE_INSENSITIVE);
        return row -> whole.matcher(row.text()).find();
    }

    private static Predicate<Terms> ofType(String word) {
        return row -> row.type() == (word.startsWith("c") ? OptionType.CALL : OptionType.PUT);
    }
}
