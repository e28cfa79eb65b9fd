package io.kappa.cli.results;

import io.kappa.calendar.TradingCalendar;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.DropReason;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Volatility;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.PriceSource;
import io.kappa.web.summary.RunSummary;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the user what the pipeline's output says about their set-up, without repeating itself. Thread-safe. */
public final class Advice {
    private static final Duration REPEAT_REJECT_AFTER = Duration.ofMinutes(10);

    /** Fewer than this could be an ordinary morning before the open. */
    private static final long LIVE_TICKS_OUTSIDE_HOURS = 100;

    private static final int MAX_REPLAY_WARNINGS = 10;

    private static final Pattern PERCENTAGE = Pattern.compile("[\\d.]+%");

    private final Settings settings;
    private final Terminal terminal;
    private final Set<TradingCalendar> saidHolidays = ConcurrentHashMap.newKeySet();
    private final Set<TradingCalendar> saidOutsideHours = ConcurrentHashMap.newKeySet();
    private final Map<String, Long> rejectSaidNanos = new ConcurrentHashMap<>();

    private final Map<Origin, List<String>> standingWarnings = new ConcurrentHashMap<>();
    private final AtomicLong warnings = new AtomicLong();
    private final AtomicBoolean saidForecast = new AtomicBoolean();
    private volatile @Nullable OptionPrice lastChecked;

    private record Origin(String symbol, Class<?> kindOfRecord) {}

    public Advice(Settings settings, Terminal terminal) {
        this.settings = settings;
        this.terminal = terminal;
    }

    /** For every output of a replay. */
    public void onOutput(Publication output) {
        onOutput(output, MAX_REPLAY_WARNINGS);
    }

    private void onOutput(Publication output, long maxWarnings) {
        if (output instanceof Forecast forecast) {
            noteNewWarnings(forecast.symbol(), forecast, forecast.warnings(), maxWarnings);
        } else if (output instanceof Surface surface
                && settings.instrument(surface.underlying()).pricing().volatility() == Volatility.SURFACE) {
            noteNewWarnings(surface.underlying(), surface, surface.warnings(), maxWarnings);
        } else if (output instanceof Orders orders) {
            // These come and go with each fill, so they are not said again merely because they are new.
            orders.warnings().stream()
                    .filter(warning -> isTimeToRepeat(warning + orders.underlying()))
                    .forEach(warning -> noteWarning(orders.underlying(), warning, maxWarnings));
        } else if (output instanceof BookEntry entry && signalsEachContract(entry.underlying())) {
            noteHeldBack(entry);
        } else if (output instanceof OptionPrice price && !hasDatesOfLastChecked(price)) {
            lastChecked = price;
            TradingCalendar calendar = settings.calendar(price.underlying());
            if (!saidHolidays.contains(calendar)
                    && !(knowsHolidays(calendar, price.expiry()) && knowsHolidays(calendar, price.time()))
                    && saidHolidays.add(calendar)) {
                terminal.note("The calendar " + calendar.name() + " does not list the holidays up to the expiry of "
                        + price.contractId() + ", so a holiday counts as a session and prices come out too high."
                        + " List them in a calendar file, and give it to --calendar.");
            }
        }
    }

    /** A round gives thousands of prices with the same few dates, and finding a date in a zone is slow. */
    private boolean hasDatesOfLastChecked(OptionPrice price) {
        OptionPrice last = lastChecked;
        return last != null
                && last.expiry().equals(price.expiry())
                && last.time().equals(price.time())
                && last.underlying().equals(price.underlying());
    }

    /** For every output of a service, which has no end at which to sum up. */
    public void onLiveOutput(Publication output) {
        onOutput(output, Long.MAX_VALUE);
        if (output instanceof Forecast forecast
                && forecast.source() == Forecast.Source.FORECAST
                && !asksForQuotes(forecast.symbol())
                && saidForecast.compareAndSet(false, true)) {
            noteForecast(List.of(forecast.symbol()));
        } else if (output instanceof Reject reject && isTimeToRepeat(reject.reason())) {
            terminal.note(
                    "Rejected (" + reject.reason() + "): " + reject.detail().replaceAll("\\p{Cc}", " ")
                            + " See them all with: kappa tail rejects --from-beginning");
        } else if (output instanceof Calibration calibration
                && isMostlyOutsideHours(calibration)
                && outsideHours(calibration) >= LIVE_TICKS_OUTSIDE_HOURS
                && saidOutsideHours.add(settings.calendar(calibration.symbol()))) {
            noteOutsideHours(List.of(calibration.symbol()));
        }
    }

    /** For the end of a replay. */
    public void sumUp(RunSummary results) {
        results.rejects().lines().forEach(terminal::note);
        if (warnings.get() > MAX_REPLAY_WARNINGS) {
            terminal.note("There were " + Numbers.count(warnings.get() - MAX_REPLAY_WARNINGS, "more warning")
                    + ". replay --out writes them all to forecasts.jsonl, surfaces.jsonl and orders.jsonl.");
        }
        results.instruments().stream()
                .filter(instrument -> !instrument.quotes().isEmpty())
                .limit(MAX_REPLAY_WARNINGS)
                .forEach(instrument -> terminal.note(
                        instrument.symbol() + ": " + instrument.quotes().inWords()));
        List<String> forecast = results.instruments().stream()
                .filter(instrument ->
                        instrument.sources().getOrDefault(PriceSource.FORECAST, 0) > 0 && !instrument.usesQuotes())
                .map(InstrumentSummary::symbol)
                .toList();
        if (!forecast.isEmpty()) {
            noteForecast(forecast);
        }
        List<String> outside = symbols(results, Advice::isMostlyOutsideHours);
        if (!outside.isEmpty()) {
            noteOutsideHours(outside);
        }
        List<String> pricedFromQuotes = results.instruments().stream()
                .filter(InstrumentSummary::usesQuotes)
                .map(InstrumentSummary::symbol)
                .toList();
        List<String> warming = symbols(
                results,
                fit -> fit.status() == CalibrationStatus.WARMING_UP
                        && !isMostlyOutsideHours(fit)
                        && !pricedFromQuotes.contains(fit.symbol()));
        if (!warming.isEmpty()) {
            terminal.note(
                    "There is too little data to fit " + Words.some(warming) + ". Give more ticks or a longer"
                            + " --window. A replay can price meanwhile with --starting-sigma, or from quotes with --volatility surface.");
        }
    }

    private boolean asksForQuotes(String symbol) {
        Volatility chosen = settings.instrument(symbol).pricing().volatility();
        return chosen == Volatility.MARKET || chosen == Volatility.SURFACE;
    }

    private void noteNewWarnings(String symbol, Publication record, List<String> current, long maxWarnings) {
        Origin origin = new Origin(symbol, record.getClass());
        List<String> before =
                current.isEmpty() ? standingWarnings.remove(origin) : standingWarnings.put(origin, current);
        if (current.equals(before)) {
            return;
        }
        for (String warning : current) {
            if (before == null
                    || before.stream()
                            .noneMatch(said -> withoutPercentages(said).equals(withoutPercentages(warning)))) {
                noteWarning(symbol, warning, maxWarnings);
            }
        }
    }

    /** A standing warning is not new merely because an estimate in it has moved. */
    private static String withoutPercentages(String warning) {
        return PERCENTAGE.matcher(warning).replaceAll("");
    }

    private void noteWarning(String symbol, String warning, long maxWarnings) {
        if (warnings.incrementAndGet() <= maxWarnings) {
            terminal.note("Warning for " + symbol + ": " + warning);
        }
    }

    private boolean signalsEachContract(String symbol) {
        return settings.instrument(symbol).hedging().mode() == HedgingSettings.Mode.CONTRACT;
    }

    private void noteHeldBack(BookEntry entry) {
        if (entry.stale()
                && entry.warnings().contains(BookEntry.SIGNALS_HELD_BACK)
                && isTimeToRepeat(BookEntry.SIGNALS_HELD_BACK + entry.underlying())) {
            terminal.note("Warning for " + entry.underlying() + ": " + BookEntry.SIGNALS_HELD_BACK);
        }
    }

    private void noteForecast(List<String> symbols) {
        terminal.note("The prices of " + Words.some(symbols)
                + " use the volatility forecast. --volatility constant gives the paper's constant sigma.");
    }

    private void noteOutsideHours(List<String> symbols) {
        TradingCalendar calendar = settings.calendar(symbols.get(0));
        terminal.note("Most ticks of " + Words.some(symbols) + " fall outside the trading hours of " + calendar.name()
                + " (" + calendar.zone() + "), and are not used. If that is wrong, name the venue with --calendar, or"
                + " the zone of a file's times with --zone.");
    }

    private boolean isTimeToRepeat(String reason) {
        long nowNanos = System.nanoTime();
        Long saidNanos = rejectSaidNanos.get(reason);
        if (saidNanos != null && nowNanos - saidNanos < REPEAT_REJECT_AFTER.toNanos()) {
            return false;
        }
        rejectSaidNanos.put(reason, nowNanos);
        return true;
    }

    private static boolean knowsHolidays(TradingCalendar calendar, Instant time) {
        return calendar.knowsHolidaysOn(LocalDate.ofInstant(time, calendar.zone()));
    }

    private static List<String> symbols(RunSummary results, Predicate<Calibration> test) {
        return results.calibrations().stream()
                .filter(test)
                .map(Calibration::symbol)
                .toList();
    }

    private static boolean isMostlyOutsideHours(Calibration calibration) {
        return outsideHours(calibration) > calibration.ticksAccepted();
    }

    private static long outsideHours(Calibration calibration) {
        return calibration.ticksDropped().getOrDefault(DropReason.OUTSIDE_HOURS.name(), 0L);
    }
}
