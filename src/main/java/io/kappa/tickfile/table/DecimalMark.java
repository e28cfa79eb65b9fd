package io.kappa.tickfile.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** What sets a number's fraction apart. The other mark, spaces and apostrophes may then group its digits. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int MAX_NUMBER_CHARS = 100;
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> power * 10).limit(16).toArray();
    private static final String CURRENCY_CODE = "USD|EUR|GBP|CHF|JPY|CAD|AUD|HKD|CNY|INR|SEK|NOK|DKK|PLN";
    private static final Pattern CURRENCY = Pattern.compile(
            "^((US|HK|[ACR])?\\p{Sc}\\h*|(" + CURRENCY_CODE + ")\\h+)|\\h*(\\p{Sc}|" + CURRENCY_CODE + ")$");

    private final char mark;
    private final Pattern number;
    private final Pattern grouping;

    DecimalMark(char mark, char groupMark) {
        this.mark = mark;
        String group = "[" + groupMark + "'’\\h]";
        // Groups of two are the Indian lakh and crore.
        String whole = "(\\d+|[1-9]\\d{0,2}(" + group + "\\d{3})+|[1-9]\\d?(" + group + "\\d{2})+" + group + "\\d{3})";
        String point = "[" + mark + "]";
        number = Pattern.compile("[-+−]?(" + whole + "(" + point + "\\d*)?|" + point + "\\d+)([eE][-+]?\\d{1,3})?");
        grouping = Pattern.compile(group);
    }

    /** The only mark with which this text is a number. Empty if both would do, as in {@code 1,234}, or neither. */
    public static Optional<DecimalMark> shownBy(String text) {
        boolean point = !Double.isNaN(POINT.parse(text));
        boolean comma = !Double.isNaN(COMMA.parse(text));
        return point == comma ? Optional.empty() : Optional.of(point ? POINT : COMMA);
    }

    /** Whether this text is one number with a decimal point and another with a decimal comma. */
    public static boolean isAmbiguous(String text) {
        return Math.abs(POINT.parse(text) - COMMA.parse(text)) > 0;
    }

    /** The cell's number, or NaN if it holds none. */
    public double parse(Row row, int column) {
        TypedCells typed = row.typed();
        double number = typed == null ? Double.NaN : typed.number(column);
        return !Double.isNaN(number)
                ? number
                : parse(row.chars(), row.start(column), row.end(column) - row.start(column));
    }

    /** The text's number, or NaN if it is none. */
    public double parse(String text) {
        return parse(text.toCharArray(), 0, text.length());
    }

    /**
     * The library knows no decimal comma, and takes "1d" and "0x1p3" for numbers, so each cell must be scanned here
     * anyway. That scan yields up to 15 digits at no cost: they and their power of ten are exact in a double, so their
     * quotient is rounded correctly. Longer and decorated numbers go to the library.
     */
    private double parse(char[] chars, int start, int length) {
        int end = start + length;
        int markAt = end;
        long digits = 0;
        for (int at = start; at < end; at++) {
            char c = chars[at];
            if (c >= '0' && c <= '9') {
                digits = digits * 10 + (c - '0');
            } else if (c == mark && markAt == end && length > 1) {
                markAt = at;
            } else {
                return parseDecorated(new String(chars, start, length));
            }
        }
        if (length == 0 || length > MAX_NUMBER_CHARS) {
            return Double.NaN;
        }
        return length < POWERS_OF_TEN.length
                ? digits / POWERS_OF_TEN[Math.max(0, end - markAt - 1)]
                : JavaDoubleParser.parseDouble(new String(chars, start, length).replace(mark, '.'));
    }

    /** East Asian keyboards type digits and marks in full width. */
    private static String narrowed(String text) {
        boolean wide = text.chars().anyMatch(c -> c >= '０' && c <= '９');
        return wide ? Normalizer.normalize(text, Normalizer.Form.NFKC) : text;
    }

    private double parseDecorated(String text) {
        if (text.length() > MAX_NUMBER_CHARS) {
            return Double.NaN;
        }
        // Accountants put brackets around a negative number.
        boolean bracketed = text.startsWith("(") && text.endsWith(")");
        String signed = bracketed ? "-" + text.substring(1, text.length() - 1) : text;
        String bare = CURRENCY.matcher(narrowed(signed)).replaceFirst("");
        if (!number.matcher(bare).matches()) {
            return Double.NaN;
        }
        String digits = grouping.matcher(bare).replaceAll("");
        return JavaDoubleParser.parseDouble(digits.replace(mark, '.').replace('−', '-'));
    }
}
