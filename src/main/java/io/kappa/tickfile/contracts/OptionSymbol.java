package io.kappa.tickfile.contracts;

import io.kappa.model.OptionType;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An option as its symbol gives it. The usual form is that of the Options Symbology Initiative (OSI), such as
 * {@code SPXW  260918C06000000}.
 *
 * @param isOnCoin whether it is a crypto exchange's, which expires at 08:00 UTC whatever the calendar
 */
record OptionSymbol(String root, LocalDate expiryDate, OptionType type, double strike, boolean isOnCoin) {
    private static final String ROOT = "(?<root>[A-Z][A-Z0-9./]{0,5})";
    private static final String STRIKE = "(?<strike>\\d{1,9}(?:[.D]\\d{1,12})?)";
    private static final String TYPE = "(?<type>[CP])(?:ALL|UT)?";

    private static final Form OSI = new Form(
            "(?:O:)?(?<root>[A-Z][A-Z0-9.]{0,5})\\h*(?<date>\\d{6})(?<type>[CP])(?<strike>\\d{8})",
            "yyMMdd", 1000, false);

    /** How exchanges and brokers write an option, each with an example. */
    private static final List<Form> FORMS = List.of(
            OSI,
            // BTC-27MAR26-60000-C and XRP_USDC-5JUN26-0d625-P
            new Form(
                    "(?<root>[A-Z0-9]{2,10})(?:_[A-Z]+)?-(?<date>\\d\\d?[A-Z]{3}\\d\\d)-" + STRIKE + "-" + TYPE
                            + "(?:-USD[CT])?",
                    "dMMMyy",
                    1,
                    true),
            // BTC-260327-60000-C and BTC-USD-260327-60000-C
            new Form("(?<root>[A-Z0-9]{2,10})(?:-USD[CT]?)?-(?<date>\\d{6})-" + STRIKE + "-" + TYPE, "yyMMdd", 1, true),
            // -XYZ260320P100 and .XYZ260320P102.5
            new Form("[-.]?" + ROOT + "(?<date>\\d{6})" + TYPE + STRIKE, "yyMMdd", 1, false),
            // XYZ 03/20/2026 100.00 P
            new Form(
                    ROOT + "\\h+(?<date>\\d\\d?/\\d\\d?/\\d{4})\\h+\\$?" + STRIKE + "\\h+" + TYPE,
                    "M/d/yyyy",
                    1,
                    false),
            // XYZ 20MAR26 100 P
            new Form(ROOT + "\\h+(?<date>\\d\\d?[A-Z]{3}\\d\\d)\\h+" + STRIKE + "\\h+" + TYPE, "dMMMyy", 1, false),
            // XYZ Mar 20 '26 $100 Put
            new Form(
                    ROOT + "\\h+(?<date>[A-Z]{3} \\d\\d? '\\d\\d)\\h+\\$?" + STRIKE + "\\h+" + TYPE,
                    "MMM d ''yy",
                    1,
                    false));

    /** These indexes list their monthly options under their own name, settled at the open. */
    private static final Set<String> SETTLED_AT_OPEN = Set.of("SPX", "NDX", "RUT", "DJX", "VIX", "VIXW");

    private static final Set<String> EUROPEAN_INDEXES = Set.of(
            "SPX", "NDX", "RUT", "DJX", "VIX", "XSP", "XEO", "XND", "MRUT", "NIFTY", "BANKNIFTY", "FINNIFTY", "SENSEX");

    private static final Map<String, String> UNDERLYING_OF_ROOT = Map.of(
            "SPXW", "SPX", "SPXQ", "SPX", "SPXPM", "SPX", "VIXW", "VIX", "DJXW", "DJX", "NDXP", "NDX", "RUTW", "RUT");

    /** 7, 8 and 9 mark mini options, which no split brings about. */
    private static final Pattern ADJUSTED_ROOT = Pattern.compile("(.*\\D)[1-6]");

    private static final LocalDate END_OF_SATURDAY_EXPIRIES = LocalDate.of(2015, 2, 1);

    /** One way of writing an option. */
    private static final class Form {
        private final Pattern pattern;
        private final DateTimeFormatter dates;
        private final double strikeScale;
        private final boolean isOnCoin;

        Form(String pattern, String datePattern, double strikeScale, boolean isOnCoin) {
            this.pattern = Pattern.compile(pattern);
            this.strikeScale = strikeScale;
            this.isOnCoin = isOnCoin;
            dates = new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(datePattern.replace('y', 'u'))
                    .toFormatter(Locale.US)
                    .withResolverStyle(ResolverStyle.STRICT);
        }

        Optional<OptionSymbol> parse(String text) {
            Matcher parts = pattern.matcher(text.toUpperCase(Locale.ROOT));
            if (!parts.matches()) {
                return Optional.empty();
            }
            LocalDate date;
            try {
                date = LocalDate.parse(parts.group("date"), dates);
            } catch (DateTimeParseException e) {
                return Optional.empty();
            }
            // As everywhere in kappa, two-digit years run from 1970 to 2069.
            date = date.getYear() >= 2070 && date.getYear() < 2100 ? date.minusYears(100) : date;
            return Optional.of(new OptionSymbol(
                    parts.group("root"),
                    isOnCoin ? date : settlementDay(date),
                    parts.group("type").equals("C") ? OptionType.CALL : OptionType.PUT,
                    Double.parseDouble(parts.group("strike").replace('D', '.')) / strikeScale,
                    isOnCoin));
        }
    }

    OptionSymbol(String root, LocalDate expiryDate, OptionType type, double strike) {
        this(root, expiryDate, type, strike, false);
    }

    /** In the OSI's form alone. A desk's own id may look like any of the others by chance. */
    static Optional<OptionSymbol> parse(String text) {
        return OSI.parse(text);
    }

    static Optional<OptionSymbol> parseAnyForm(String text) {
        return FORMS.stream().flatMap(form -> form.parse(text).stream()).findFirst();
    }

    String underlying() {
        return underlyingOf(root);
    }

    static String underlyingOf(String root) {
        return UNDERLYING_OF_ROOT.getOrDefault(root, root);
    }

    /** XYZ for XYZ1. Empty unless the root ends in a digit that an adjustment may have added. */
    static Optional<String> withoutRootDigit(String root) {
        Matcher parts = ADJUSTED_ROOT.matcher(root);
        return parts.matches() ? Optional.of(parts.group(1)) : Optional.empty();
    }

    /** Such options are listed as American. */
    boolean isOnShare() {
        return !isOnCoin && !EUROPEAN_INDEXES.contains(underlying());
    }

    /** In the OSI's form without the padding. A strike that has no place in its thousandths is written out. */
    String text() {
        long thousandths = Math.round(strike * 1000);
        String digits = thousandths > 0 && Math.abs(strike * 1000 - thousandths) < 1e-6
                ? String.format(Locale.ROOT, "%08d", thousandths)
                : BigDecimal.valueOf(strike).toPlainString();
        return String.format(
                Locale.ROOT,
                "%1$s%2$ty%2$tm%2$td%3$s%4$s",
                root,
                expiryDate,
                type.name().charAt(0),
                digits);
    }

    boolean expiresAtOpen() {
        return expiresAtOpen(root);
    }

    static boolean expiresAtOpen(String root) {
        return SETTLED_AT_OPEN.contains(root);
    }

    /** Whether options of that time bore a Saturday, so that this day is only inferred, and may have been a holiday. */
    static boolean mayStandForSaturday(LocalDate date) {
        return date.getDayOfWeek() == DayOfWeek.FRIDAY && date.isBefore(END_OF_SATURDAY_EXPIRIES);
    }

    /** Monthly options used to bear the date of the Saturday after they were settled. */
    static LocalDate settlementDay(LocalDate date) {
        return date.getDayOfWeek() == DayOfWeek.SATURDAY && date.isBefore(END_OF_SATURDAY_EXPIRIES)
                ? date.minusDays(1)
                : date;
    }
}
