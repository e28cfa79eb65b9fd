package io.kappa.tickfile.source;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** What a workbook's number stands for. Only its format tells a date or a percentage from any other. */
enum CellFormat {
    NUMBER,
    PERCENTAGE,
    DATE,
    /** A time of day, with or without a date. */
    TIME;

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|[_*].|\\[(?![hms]+])[^]]*]|general");
    private static final Pattern LONG_FRACTION = Pattern.compile("(?<=:\\d\\d\\.\\d{9})\\d+");
    private static final Pattern NOISY_FRACTION = Pattern.compile(".*:\\d\\d\\.\\d{10,}");
    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final int MAX_SCALE = 400;
    private static final double MAX_DAYS = 1e6;

    /** Excel counts a 29 February 1900 that never was. This is its number for the day after. */
    private static final int MARCH_1900 = 61;

    /** By a pattern such as {@code dd/mm/yyyy}. */
    static CellFormat ofPattern(String written) {
        String pattern = LITERALS.matcher(written.toLowerCase(Locale.ROOT)).replaceAll("");
        if (StringUtils.containsAny(pattern, 'y', 'm', 'd', 'h', 's')) {
            return pattern.contains("h") ? TIME : DATE;
        }
        return pattern.contains("%") ? PERCENTAGE : NUMBER;
    }

    /** By the number of a format that has no pattern in the file. From 27 to 36 and 50 to 58 they are East Asian. */
    static CellFormat builtIn(int id) {
        if ((id >= 18 && id <= 22) || (id >= 45 && id <= 47)) {
            return TIME;
        }
        if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
            return DATE;
        }
        return id == 9 || id == 10 ? PERCENTAGE : NUMBER;
    }

    /** A number as a CSV file would hold it. What is no number stays as it is. */
    String ofNumber(String value, boolean countsFrom1904) {
        BigDecimal number;
        try {
            number = value.length() > MAX_SCALE ? null : new BigDecimal(value.strip());
        } catch (NumberFormatException e) {
            return value;
        }
        if (number == null || number.scale() > MAX_SCALE || number.scale() < -MAX_SCALE) {
            return value;
        }
        if ((this == DATE || this == TIME) && number.signum() >= 0 && number.doubleValue() < MAX_DAYS) {
            return ofDays(number.doubleValue(), countsFrom1904);
        }
        return (this == PERCENTAGE ? number.movePointRight(2) : number)
                        .round(MathContext.DECIMAL64)
                        .stripTrailingZeros()
                        .toPlainString()
                + (this == PERCENTAGE ? "%" : "");
    }

    /** A date that the file writes in ISO-8601. Excel leaves the noise of a double there, as in 09:29:59.9999999968. */
    String ofIsoDate(String value) {
        if (!NOISY_FRACTION.matcher(value).matches()) {
            return this == DATE ? value.replaceFirst("T00:00:00(\\.0+)?$", "") : value;
        }
        String toNanos = LONG_FRACTION.matcher(value).replaceFirst("");
        boolean hasDate = value.contains("T");
        LocalDateTime time = LocalDateTime.parse(hasDate ? toNanos : LocalDate.EPOCH + "T" + toNanos);
        return written(time.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS), hasDate);
    }

    /** A spreadsheet keeps times to the millisecond. */
    private String ofDays(double days, boolean countsFrom1904) {
        LocalDate dayZero =
                countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < MARCH_1900 ? 31 : 30);
        return written(dayZero.atStartOfDay().plus(Math.round(days * MILLIS_PER_DAY), ChronoUnit.MILLIS), days >= 1);
    }

    private String written(LocalDateTime time, boolean hasDate) {
        if (!hasDate) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        boolean isBareDate = this == DATE && time.toLocalTime().equals(LocalTime.MIDNIGHT);
        return (isBareDate ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME).format(time);
    }
}
