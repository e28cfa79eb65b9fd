package io.kappa.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Numbers as people read them, whatever the locale. What is unknown is a dash. */
public enum Numbers {
    /** ASCII, and no commas within a value, so that it can be pasted into a flag. */
    TERMINAL("-", "-", ""),
    PAGE("–", "−", ",");

    private static final int TYPED_DIGITS = 8;
    private static final MathContext SIX_DIGITS = new MathContext(6);

    private final String unknown;
    private final String minus;
    private final String grouping;

    Numbers(String unknown, String minus, String grouping) {
        this.unknown = unknown;
        this.minus = minus;
        this.grouping = grouping;
    }

    public String unknown() {
        return unknown;
    }

    public String fixed(@Nullable Double value, int decimals) {
        if (value == null || !Double.isFinite(value)) {
            return unknown;
        }
        String size = String.format(Locale.ROOT, "%" + grouping + "." + decimals + "f", Math.abs(value));
        boolean showsAsZero = size.chars().noneMatch(digit -> digit >= '1' && digit <= '9');
        return value < 0 && !showsAsZero ? minus + size : size;
    }

    /** The fraction 0.089 is 8.9%. */
    public String percent(@Nullable Double fraction, int decimals) {
        return fraction == null || !Double.isFinite(fraction) ? unknown : fixed(100 * fraction, decimals) + "%";
    }

    /** Padded to this many significant digits. Whole digits all stay, since a quantity may be traded as it is read. */
    public String significant(@Nullable Double value, int digits) {
        if (value == null || !Double.isFinite(value)) {
            return unknown;
        }
        if (value == 0) {
            return "0";
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits));
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent < -4 || exponent >= 15) {
            return fixed(rounded.scaleByPowerOfTen(-exponent).doubleValue(), digits - 1) + "e" + exponent;
        }
        return fixed(value, Math.max(0, digits - 1 - exponent));
    }

    /** As {@link #significant}, but a value that has fewer digits is not padded. */
    public String atMost(@Nullable Double value, int digits) {
        if (value == null || value == 0 || !Double.isFinite(value)) {
            return significant(value, digits);
        }
        if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e12) {
            return String.format(Locale.ROOT, "%.1e", value);
        }
        int wholeDigits = (int) Math.log10(Math.abs(value)) + 1;
        BigDecimal rounded = new BigDecimal(value, new MathContext(Math.max(digits, wholeDigits)));
        return fixed(rounded.doubleValue(), Math.max(0, rounded.scale()));
    }

    /** To the cent, or to the unit from 1,000 up. What is under 1 keeps three digits, as a coin may be worth less than a cent. */
    public String money(@Nullable Double amount) {
        if (amount == null || Math.abs(amount) >= 1000) {
            return fixed(amount, 0);
        }
        return Math.abs(amount) < 1 && Math.abs(amount) >= 1e-4 ? significant(amount, 3) : fixed(amount, 2);
    }

    /** A value such as a strike or a position, without trailing zeros. */
    public String exact(double value) {
        BigDecimal typed = new BigDecimal(value, new MathContext(TYPED_DIGITS)).stripTrailingZeros();
        return significant(value, typed.precision());
    }

    /** Such as 4.5 s, 163 s, 12 min or 6.5 h. */
    public String duration(@Nullable Double seconds) {
        if (seconds == null || !Double.isFinite(seconds)) {
            return unknown;
        }
        if (seconds < 600) {
            return significant(seconds, 2) + " s";
        }
        return seconds < 7200 ? significant(seconds / 60, 2) + " min" : significant(seconds / 3600, 2) + " h";
    }

    public String seconds(@Nullable Double seconds) {
        return seconds == null ? unknown : atMost(seconds, 3) + " s";
    }

    public String range(@Nullable Double low, @Nullable Double high, DoubleFunction<String> format) {
        return low == null || high == null ? unknown : format.apply(low) + " to " + format.apply(high);
    }

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** "1 tick", "1,200 ticks". */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** A number of any size to six significant digits, without trailing zeros, in a form that flags accept. */
    public static String asFlag(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = new BigDecimal(value, SIX_DIGITS).stripTrailingZeros();
        boolean plain = Math.abs(value) >= 1e-6 && Math.abs(value) < 1e12;
        return plain
                ? rounded.toPlainString()
                : rounded.toString().toLowerCase(Locale.ROOT).replace("+", "");
    }

    public static String percentAsFlag(double fraction) {
        return asFlag(100 * fraction) + "%";
    }

    /** The decimals that suit the prices of options on this spot: 4 for a spot in the hundreds. */
    public static int priceDecimals(double spot) {
        return Math.max(2, Math.min(12, 6 - (int) Math.floor(Math.log10(spot))));
    }
}
