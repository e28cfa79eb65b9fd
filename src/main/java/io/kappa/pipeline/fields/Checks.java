package io.kappa.pipeline.fields;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Checks on users' values, and the rules of thumb about prices that several stages share. A {@code require} method that
 * fails throws an {@link IllegalArgumentException} whose message starts with the field's name.
 */
public final class Checks {
    /** The most characters in a symbol or a contract's id. */
    public static final int MAX_NAME_LENGTH = 128;

    // The range of an underlying's price in which every option value is finite.
    public static final double MIN_PRICE = 1e-100;
    public static final double MAX_PRICE = 1e100;

    public static final double MAX_SPLIT = 1e4;

    private static final double MAX_ANNUAL_SIGMA = 10;
    private static final double RESTATED_LOG_RETURN = Math.log(1.4);

    /**
     * Slightly under a cent, so that strikes which are a whole cent apart still count as different after binary
     * rounding.
     */
    private static final double CENT = 0.0099;

    private static final double MOST_ROUNDING_SHARE = 0.04;
    private static final double SIZE_ROUNDING_SHARE = 0.005;

    private Checks() {}

    public static void requireName(String field, String name) {
        if (name.isBlank()) {
            throw new IllegalArgumentException(field + " must not be empty");
        }
        if (name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException(
                    field + " must have at most " + MAX_NAME_LENGTH + " characters, but has " + name.length());
        }
        for (int i = 0; i < name.length(); i += Character.charCount(name.codePointAt(i))) {
            // Half a surrogate pair would not survive being stored as UTF-8.
            int type = Character.getType(name.codePointAt(i));
            if (type == Character.CONTROL || type == Character.SURROGATE) {
                throw new IllegalArgumentException(field + " must not hold control characters or broken ones");
            }
        }
    }

    public static void requireTime(String field, @Nullable Instant time) {
        if (time != null
                && (time.isBefore(Micros.toInstant(Micros.EARLIEST))
                        || time.isAfter(Micros.toInstant(Micros.LATEST)))) {
            throw new IllegalArgumentException(field + " must lie between the years 1900 and 2200, was " + time);
        }
    }

    public static void requirePositive(String field, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(field + " must be positive and finite, was " + value);
        }
        requireBetween(field, value, 1e-99, 1e99, "a price");
    }

    public static void requireBetween(String field, double value, double low, double high, String unit) {
        if (!(value >= low && value <= high)) {
            throw new IllegalArgumentException(
                    field + " must lie between " + low + " and " + high + " (" + unit + "), was " + value);
        }
    }

    /** Reads call or put, or its first letter, in any case. */
    public static Optional<OptionType> optionType(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "call", "c" -> Optional.of(OptionType.CALL);
            case "put", "p" -> Optional.of(OptionType.PUT);
            default -> Optional.empty();
        };
    }

    /** Whether a move is taken for a split or a change of units. The smallest common split is three for two. */
    public static boolean looksRestated(double logReturn) {
        return Math.abs(logReturn) >= RESTATED_LOG_RETURN;
    }

    /** Whether two strikes may be the same one, as divided by a split and as then rounded to a cent. */
    public static boolean areRoundedAlike(double strike, double otherStrike) {
        double gap = Math.abs(strike - otherStrike);
        return gap < CENT && gap < MOST_ROUNDING_SHARE * strike;
    }

    /** Whether two sizes differ by no more than rounding does, as when a 4:3 split gives a multiplier of 133. */
    public static boolean areNearlyEqual(double size, double otherSize) {
        return Math.abs(size / otherSize - 1) < SIZE_ROUNDING_SHARE;
    }

    /** Whether an action can have this many new units for each old one. */
    public static boolean isSplitRatio(double ratio) {
        return ratio >= 1 / MAX_SPLIT && ratio <= MAX_SPLIT;
    }

    /** Whether a fitted annual sigma is more likely a fault in the feed than a market. */
    public static boolean isAbsurd(double annualSigma) {
        return annualSigma > MAX_ANNUAL_SIGMA;
    }

    /** Whether a price that falls or rises by this ratio is near a usual split: 3 for 2, 5 for 2, or a whole number for 1. */
    public static boolean looksLikeSplit(double priceRatio) {
        double ratio = Math.max(priceRatio, 1 / priceRatio);
        return Math.abs(ratio / 1.5 - 1) < 0.04
                || Math.abs(ratio / 2.5 - 1) < 0.04
                || (ratio > 1.5 && Math.abs(ratio / Math.rint(ratio) - 1) < 0.1);
    }

    /** The constant with this name, in any case. An {@link IllegalArgumentException} names the choices. */
    public static <E extends Enum<E>> E oneOf(String field, String text, E[] choices) {
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(field + " must be "
                        + Arrays.stream(choices)
                                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(" or "))
                        + ", was \"" + text + "\""));
    }
}
