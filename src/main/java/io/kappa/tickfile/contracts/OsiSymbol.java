package io.kappa.tickfile.contracts;

import io.kappa.model.OptionType;
import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.TimeText;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An option as the Options Symbology Initiative writes it, such as {@code SPXW  260918C06000000}. */
record OsiSymbol(String root, LocalDate expiryDate, OptionType type, double strike) {
    private static final Pattern FORM =
            Pattern.compile("(?:O:)?([A-Z][A-Z0-9.]{0,5})\\h*(\\d\\d)(\\d\\d)(\\d\\d)([CP])(\\d{8})");

    /** These indexes list their monthly options under their own name, settled at the open. */
    private static final Set<String> SETTLED_AT_OPEN = Set.of("SPX", "NDX", "RUT", "DJX", "VIX", "VIXW");

    private static final Set<String> EUROPEAN_INDEXES =
            Set.of("SPX", "NDX", "RUT", "DJX", "VIX", "XSP", "XEO", "XND", "MRUT");

    private static final Map<String, String> UNDERLYING_OF_ROOT = Map.of(
            "SPXW", "SPX", "SPXQ", "SPX", "SPXPM", "SPX", "VIXW", "VIX", "DJXW", "DJX", "NDXP", "NDX", "RUTW", "RUT");

    /** 7, 8 and 9 mark mini options, which no split brings about. */
    private static final Pattern ADJUSTED_ROOT = Pattern.compile("(.*\\D)[1-6]");

    private static final LocalDate END_OF_SATURDAY_EXPIRIES = LocalDate.of(2015, 2, 1);

    static Optional<OsiSymbol> parse(String text) {
        Matcher parts = FORM.matcher(text.toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            return Optional.empty();
        }
        OptionType type = parts.group(5).equals("C") ? OptionType.CALL : OptionType.PUT;
        return new TimeText(DayOrder.MONTH_FIRST)
                .parse(parts.group(3) + "/" + parts.group(4) + "/" + parts.group(2))
                .map(stamp -> settlementDay(stamp.date()))
                .map(date -> new OsiSymbol(parts.group(1), date, type, Integer.parseInt(parts.group(6)) / 1000.0));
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
        return !EUROPEAN_INDEXES.contains(underlying());
    }

    /** Without the padding. */
    String text() {
        return String.format(
                Locale.ROOT,
                "%1$s%2$ty%2$tm%2$td%3$s%4$08d",
                root,
                expiryDate,
                type.name().charAt(0),
                Math.round(strike * 1000));
    }

    boolean expiresAtOpen() {
        return expiresAtOpen(root);
    }

    static boolean expiresAtOpen(String root) {
        return SETTLED_AT_OPEN.contains(root);
    }

    /** Monthly options used to bear the date of the Saturday after they were settled. */
    static LocalDate settlementDay(LocalDate date) {
        return date.getDayOfWeek() == DayOfWeek.SATURDAY && date.isBefore(END_OF_SATURDAY_EXPIRIES)
                ? date.minusDays(1)
                : date;
    }
}
