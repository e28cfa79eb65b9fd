package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.OptionQuote;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeText;
import io.kappa.tickfile.time.WallClock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks one snapshot for each underlying out of files that may hold many: the last within trading hours, up to a time. */
public final class SnapshotChooser {
    /** The rows of one download may each bear their own time. A quote that is older belongs to an earlier snapshot. */
    private static final long LONGEST_SNAPSHOT_MICROS = 5 * Micros.PER_MINUTE;

    private final @Nullable String latestTime;
    private final TickFileSettings settings;
    private final Function<String, TradingCalendar> calendars;

    /** {@code latestTime} is as the user wrote it, since its zone may be the underlying's. Null sets no limit. */
    public SnapshotChooser(
            @Nullable String latestTime, TickFileSettings settings, Function<String, TradingCalendar> calendars) {
        this.latestTime = latestTime;
        this.settings = settings;
        this.calendars = calendars;
    }

    /** In the order of their symbols. For an underlying that has none, {@code failures} gets the cause and the remedy. */
    public List<ChainSnapshot> choose(SortedTicks ticks, Consumer<String> failures) {
        Map<String, LatestChain> chains = new TreeMap<>();
        ticks.forEach(
                (symbol, timeMicros, price) ->
                        chains.computeIfAbsent(symbol, LatestChain::new).addSpot(timeMicros, price),
                (symbol, quote) ->
                        chains.computeIfAbsent(symbol, LatestChain::new).add(quote),
                done -> {});
        List<ChainSnapshot> snapshots = new ArrayList<>();
        chains.values().forEach(chain -> chain.lack().ifPresentOrElse(failures, () -> snapshots.add(chain.snapshot())));
        return snapshots;
    }

    /** A date counts up to its close, and a time without seconds up to the end of its minute. */
    private long limitMicros(TradingCalendar calendar) {
        if (latestTime == null) {
            return Long.MAX_VALUE;
        }
        Stamp stamp =
                new TimeText(settings.hints().dayOrder()).parse(latestTime).orElseThrow();
        try {
            long micros = new WallClock(settings.zone(), calendar.zone(), false).toMicros(stamp);
            if (!stamp.hasClock()) {
                return calendar.sessionOn(stamp.date())
                        .map(session -> session.closeMicros())
                        .orElse(micros);
            }
            return micros % Micros.PER_MINUTE == 0 ? micros + Micros.PER_MINUTE - 1 : micros;
        } catch (IllegalArgumentException e) {
            throw new KappaException("--time " + latestTime + " " + e.getMessage() + ".", e);
        }
    }

    /** One underlying's latest quotes and spot, as they come in time order. */
    private final class LatestChain {
        private final String underlying;
        private final TradingCalendar calendar;
        private final long limitMicros;
        private final Map<String, OptionQuote> byId = new LinkedHashMap<>();
        private long quotesRead;
        private long firstMicros = Long.MAX_VALUE;
        private long lastMicros = Long.MIN_VALUE;
        private double spot = Double.NaN;
        private long spotMicros = Long.MIN_VALUE;

        LatestChain(String underlying) {
            this.underlying = underlying;
            calendar = calendars.apply(underlying);
            limitMicros = limitMicros(calendar);
        }

        void add(OptionQuote quote) {
            long timeMicros = quote.timeMicros();
            quotesRead++;
            firstMicros = Math.min(firstMicros, timeMicros);
            if (timeMicros == lastMicros
                    || (timeMicros <= limitMicros
                            && calendar.sessionAtOrAfter(timeMicros).openMicros() <= timeMicros)) {
                lastMicros = timeMicros;
                byId.put(quote.contractId(), quote);
            }
        }

        /** A spot comes after the quotes of its time. */
        void addSpot(long timeMicros, double price) {
            if (timeMicros <= lastMicros) {
                spot = price;
                spotMicros = timeMicros;
            }
        }

        Optional<String> lack() {
            if (quotesRead == 0) {
                return Optional.of(underlying + " has no quotes of options that are still to expire.");
            }
            if (firstMicros > limitMicros) {
                return Optional.of("The quotes of " + underlying + " start at " + Micros.toInstant(firstMicros)
                        + ", after --time " + latestTime + ". Give a later time, or none for the last snapshot.");
            }
            if (byId.isEmpty()) {
                return Optional.of("The quotes of " + underlying + " lie outside the trading hours of "
                        + calendar.name() + ". Name the venue with --calendar, or the zone of the times with --zone.");
            }
            return spotMicros >= lastMicros - LONGEST_SNAPSHOT_MICROS
                    ? Optional.empty()
                    : Optional.of("The quotes of " + underlying + " at " + Micros.toInstant(lastMicros)
                            + " come with no price of the underlying. Give it with --spot.");
        }

        ChainSnapshot snapshot() {
            List<OptionQuote> quotes = byId.values().stream()
                    .filter(quote -> quote.timeMicros() >= lastMicros - LONGEST_SNAPSHOT_MICROS)
                    .map(quote -> new OptionQuote(quote.contractId(), lastMicros, quote.bid(), quote.ask()))
                    .toList();
            return new ChainSnapshot(underlying, lastMicros, spot, quotes, quotesRead - quotes.size());
        }
    }
}
