package io.kappa.cli.files;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.cli.flags.Fraction;
import io.kappa.cli.flags.Quantities;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.TradingTime;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.config.Settings;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.fields.Checks;
import io.kappa.simulation.MergedTicks;
import io.kappa.simulation.TickSimulator;
import io.kappa.text.Numbers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags that describe a simulated feed, as a picocli mixin. A mistake throws a {@link UnusableArgumentException}. */
final class FeedFlags {
    private static final Range SYMBOLS = new Range(1, 100_000, "symbols");
    private static final Range SESSIONS = new Range(1, 25_000, "sessions");
    private static final Range START_YEAR = new Range(1901, 2199, "as a year");
    private static final Range MOVE = new Range(0, 0.5, "a fraction of the price: write 1% or 0.01");

    @Option(
            names = {"--symbols", "--symbol"},
            paramLabel = "NAME",
            split = ",",
            defaultValue = "SIM",
            description = "Symbols, each with a path of its own. Default: SIM.")
    private List<String> names;

    @Option(
            names = "--copies",
            paramLabel = "N",
            defaultValue = "1",
            description = "Make N symbols of each name: SIM1, SIM2 and so on.")
    private int copies;

    @Option(
            names = "--sigma",
            paramLabel = "SIGMA",
            converter = Fraction.class,
            defaultValue = "0.2",
            description = "The annual volatility. Default: 20%%.")
    private double sigma;

    @Option(
            names = "--tau",
            paramLabel = "TIME",
            converter = TradingTime.Any.class,
            defaultValue = "2min",
            description = "The correlation time; 0 for none. Default: 2min.")
    private TradingTime tau;

    @Option(
            names = "--noise",
            paramLabel = "FRACTION",
            converter = Fraction.class,
            description = "Bid-ask bounce: half the spread, such as 0.01%%. Default: 0.")
    private double noise;

    @Option(
            names = "--overnight-jump",
            paramLabel = "FRACTION",
            converter = Fraction.class,
            description = "The standard deviation of a close-to-open return. Default: 0.")
    private double overnightJump;

    @Option(
            names = "--realistic",
            description = "Vary sigma as a real market does: by time of day, with a wandering level, and with nights.")
    private boolean realistic;

    @Option(
            names = "--spot",
            paramLabel = "PRICE",
            defaultValue = "100",
            description = "The first price. Default: 100.")
    private double spot;

    @Option(
            names = "--spacing",
            paramLabel = "TIME",
            defaultValue = "5s",
            description = "The time between ticks. Default: 5s.")
    private Duration spacing;

    @Option(names = "--poisson", description = "Tick at random times, with that mean spacing.")
    private boolean poisson;

    @Option(names = "--sessions", paramLabel = "N", defaultValue = "5", description = "How many sessions. Default: 5.")
    private int sessions;

    @Option(
            names = "--start",
            paramLabel = "DATE",
            defaultValue = "2024-01-02",
            converter = TickFileOptions.Day.class,
            description = "The first session. Default: 2024-01-02.")
    private LocalDate start;

    @Option(
            names = "--calendar",
            paramLabel = "NAME",
            defaultValue = "nyse",
            converter = CalendarConverter.class,
            description = SettingsOptions.CALENDARS)
    private TradingCalendar calendar;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "The same seed gives the same file. Default: 1.")
    private long seed;

    static final class CalendarConverter implements ITypeConverter<TradingCalendar> {
        @Override
        public TradingCalendar convert(String text) {
            return Calendars.find(text, Path.of(""))
                    .orElseThrow(() -> Quantities.mistake(
                            text, "one of " + String.join(", ", Calendars.names()) + ", or a calendar file"));
        }
    }

    static Optional<Path> calendarFile(CommandSpec command) {
        return command.findOption("--calendar").originalStringValues().stream()
                .findFirst()
                .flatMap(text -> Settings.calendarFile(text, Path.of("")));
    }

    /** Every symbol's ticks, merged by time. */
    Iterator<Tick> ticks() {
        check();
        double tauSeconds = new Range(0, 1e12, "seconds").require("--tau", tau.inSeconds(calendar));
        ModelParameters parameters = ModelParameters.ofAnnual(sigma, tauSeconds, calendar.tradingSecondsPerYear());
        return new MergedTicks(symbols().stream()
                .map(symbol -> TickSimulator.of(symbol, calendar, parameters)
                        .seed(seed)
                        .start(start)
                        .spot(spot)
                        .spacing(spacing)
                        .poisson(poisson)
                        .noise(noise)
                        .overnight(overnightJump)
                        .realistic(realistic)
                        .build()
                        .sessions(sessions)
                        .iterator())
                .toList());
    }

    long expectedTicks() {
        double perSession = calendar.tradingSecondsPerSession() / Micros.toSeconds(Micros.of(spacing));
        return Math.round(perSession * sessions * names.size() * copies);
    }

    @Override
    public String toString() {
        return (realistic ? "with sigma around " : "with sigma ") + Numbers.percentAsFlag(sigma) + ", tau " + tau
                + " and seed " + seed;
    }

    private void check() {
        Range.SIGMA.require("--sigma", sigma);
        Range.PRICE.require("--spot", spot);
        MOVE.require("--noise", noise);
        MOVE.require("--overnight-jump", overnightJump);
        SYMBOLS.require("--copies", copies);
        SYMBOLS.require("--symbols times --copies", (double) names.size() * copies);
        SESSIONS.require("--sessions", sessions);
        START_YEAR.require("--start", start.getYear());
        START_YEAR.require(
                "The end of --sessions",
                start.getYear()
                        + Math.floor(
                                sessions * calendar.tradingSecondsPerSession() / calendar.tradingSecondsPerYear()));
        new Range(1e-6, calendar.tradingSecondsPerSession(), "seconds, which is up to one session")
                .require("--spacing", spacing.toNanos() / 1e9);
    }

    private List<String> symbols() {
        String numbered = "%s%0" + String.valueOf(copies).length() + "d";
        List<String> symbols = names.stream()
                .map(String::strip)
                .flatMap(name -> IntStream.rangeClosed(1, copies)
                        .mapToObj(n -> copies == 1 ? name : String.format(Locale.ROOT, numbered, name, n)))
                .toList();
        if (symbols.stream().distinct().count() < symbols.size()) {
            throw new UnusableArgumentException("--symbols names a symbol twice");
        }
        try {
            symbols.forEach(symbol -> Checks.requireName("--symbols", symbol));
        } catch (IllegalArgumentException e) {
            throw new UnusableArgumentException(String.valueOf(e.getMessage()));
        }
        return symbols;
    }
}
