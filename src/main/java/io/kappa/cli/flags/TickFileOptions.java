package io.kappa.cli.flags;

import io.kappa.calendar.TradingCalendar;
import io.kappa.cli.terminal.Terminal;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.BarTime;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.TickReader;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.Hints;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.TimeFormat;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that reads tick or contract files, as a picocli mixin. */
public final class TickFileOptions {
    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The zone of times that state none, such as UTC or Europe/London. Default: the calendar's.")
    private @Nullable ZoneId zone;

    @Option(
            names = "--symbol",
            paramLabel = "SYMBOL",
            converter = Symbol.class,
            description = "The symbol for files without such a column. Default: from the file's name or folder.")
    private @Nullable String symbol;

    @Option(names = "--strict", description = "Stop at the first bad row, rather than skip it.")
    private boolean strict;

    @Option(
            names = "--columns",
            paramLabel = "LIST",
            description =
                    "The columns for time, date, symbol, price, bid, ask and type, by name or number: time=1,price=Last.")
    private ColumnChoice columns = ColumnChoice.NONE;

    @Option(
            names = "--time-format",
            paramLabel = "FORMAT",
            description = "A pattern such as 'dd/MM/yy HH:mm:ss'; epoch-s, day-s (since midnight) or clock-s (HHmmss),"
                    + " also with ms, us or ns; clock-min; dotnet; or excel.")
    private @Nullable TimeFormat timeFormat;

    @Option(
            names = "--date",
            paramLabel = "DATE",
            converter = Day.class,
            description = "The date of times that state none. Default: from the file's name.")
    private @Nullable LocalDate date;

    @Option(
            names = "--day-order",
            paramLabel = "ORDER",
            description = "How to read 01/02/2024: day-first or month-first.")
    private @Nullable DayOrder dayOrder;

    @Option(names = "--decimal", paramLabel = "MARK", description = "The decimal mark of prices: point or comma.")
    private @Nullable DecimalMark decimalMark;

    @Option(
            names = "--price-scale",
            paramLabel = "N",
            converter = Scale.class,
            description = "Divide prices by N, such as 100 for cents.")
    private @Nullable Double priceScale;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The files' encoding, such as windows-1251.")
    private @Nullable Charset charset;

    @Option(names = "--keep-flagged", description = "Keep trades that are marked cancelled, suspicious or off-market.")
    private boolean keepFlagged;

    @Option(
            names = "--bar-time",
            paramLabel = "END",
            description = "Which end of its bar a row's time is: end (default) or start.")
    private @Nullable BarTime barTime;

    /** Reads the files to their end, and tells the user how each was understood. The caller closes the result. */
    public SortedTicks read(List<Path> files, Function<String, TradingCalendar> calendars, Terminal terminal) {
        return read(files, calendars, terminal, row -> {});
    }

    /** Also hands on each row that is skipped as bad. */
    public SortedTicks read(
            List<Path> files,
            Function<String, TradingCalendar> calendars,
            Terminal terminal,
            Consumer<BadRow> badRows) {
        return reading(terminal, badRows, (settings, notes) -> new TickReader(settings, calendars, notes).read(files));
    }

    /** Runs another kind of reader with these options, and tells the user what it makes of its files. */
    public <T> T reading(
            Terminal terminal, Consumer<BadRow> badRows, BiFunction<TickFileSettings, ReadListener, T> reader) {
        try (ReadingNotes notes = new ReadingNotes(terminal, badRows)) {
            return reader.apply(settings(), notes);
        }
    }

    public TickFileSettings settings() {
        return settings(null, null);
    }

    /** With the symbol that serves if {@code --symbol} gives none, and with {@link Hints#wantsMids}. */
    public TickFileSettings settings(@Nullable String otherSymbol, @Nullable Boolean wantsMids) {
        Hints hints = new Hints(columns, timeFormat, date, dayOrder, decimalMark, priceScale, keepFlagged, wantsMids);
        return new TickFileSettings(zone, symbol != null ? symbol : otherSymbol, charset, strict, hints, barTime);
    }

    /** Replaces the JDK's message by one that shows the right form. */
    private static <T> T expecting(String expected, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (DateTimeException | IllegalArgumentException e) {
            throw Quantities.mistake(text, expected);
        }
    }

    /** For parsers whose own messages are meant for users. */
    static <T> T explained(String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    /** Tells a command line how to read the types that only these flags have. */
    public static CommandLine withConverters(CommandLine commands) {
        return commands.registerConverter(ZoneId.class, TickFileOptions::zone)
                .registerConverter(ColumnChoice.class, text -> explained(text, ColumnChoice::parse))
                .registerConverter(TimeFormat.class, text -> explained(text, TimeFormat::named))
                .registerConverter(DayOrder.class, TickFileOptions::dayOrder)
                .registerConverter(
                        Charset.class,
                        text -> expecting(
                                "an encoding, such as UTF-8, windows-1251 or Shift_JIS", text, Charset::forName));
    }

    private static ZoneId zone(String text) {
        String id = ZoneId.getAvailableZoneIds().stream()
                .filter(text::equalsIgnoreCase)
                .findFirst()
                .orElse(text);
        return expecting("a zone, such as UTC, America/New_York or -05:00", id, ZoneId::of);
    }

    public static final class Symbol implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            return explained(text.strip(), symbol -> {
                Checks.requireName("the symbol", symbol);
                return symbol;
            });
        }
    }

    public static final class Day implements ITypeConverter<LocalDate> {
        @Override
        public LocalDate convert(String text) {
            return expecting("a date, such as 2024-01-31", text, day -> LocalDate.parse(day.length() == 10 ? day : ""));
        }
    }

    private static DayOrder dayOrder(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "day-first", "dmy" -> DayOrder.DAY_FIRST;
            case "month-first", "mdy" -> DayOrder.MONTH_FIRST;
            default -> throw Quantities.mistake(text, "day-first or month-first");
        };
    }

    static final class Scale implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            double scale = DecimalMark.POINT.parse(text);
            if (!(scale > 0 && Double.isFinite(scale))) {
                throw Quantities.mistake(text, "a positive number, such as 10000");
            }
            return scale;
        }
    }
}
