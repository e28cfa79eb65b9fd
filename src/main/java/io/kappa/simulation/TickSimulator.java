package io.kappa.simulation;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.fields.Checks;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An endless feed of one symbol's ticks, drawn exactly from the model in trading time. Build one with {@link #of}, and
 * take ticks with {@link #next} or {@link #sessions}. Not thread-safe.
 *
 * <p>Times, path, noise and overnight jumps each have their own random stream. So adding noise or jumps to a seeded
 * feed leaves the path beneath them as it was.
 */
public final class TickSimulator implements Iterator<Tick> {
    private final String symbol;
    private final ModelParameters parameters;
    private final double spot;
    private final double halfSpread;
    private final double overnightDeviation;
    private final TickTimes clock;
    private final CorrelatedPath path;
    private final SplittableRandom sides;
    private final SplittableRandom jumps;
    private final @Nullable MarketActivity activity;
    private CorrelatedPath.Step step;
    private long stepMicros;
    private long pathMicros;
    private int nights;
    private double logReturn;

    private TickSimulator(Builder feed) {
        symbol = feed.symbol;
        parameters = feed.parameters;
        spot = feed.spot;
        halfSpread = feed.halfSpread;
        overnightDeviation = feed.realistic && feed.overnightDeviation == 0
                ? parameters.sigmaPerSqrtSecond()
                        * Math.sqrt(MarketActivity.NIGHT_SHARE * feed.calendar.tradingSecondsPerSession())
                : feed.overnightDeviation;
        SplittableRandom random = new SplittableRandom(symbol.chars()
                .asLongStream()
                .reduce(feed.seed, (seed, letter) -> new SplittableRandom(seed).nextLong() + letter));
        path = new CorrelatedPath(parameters, random.split());
        sides = random.split();
        jumps = random.split();
        activity = feed.realistic ? new MarketActivity(feed.calendar, jumps.split()) : null;
        clock = new TickTimes(feed.calendar, feed.startMicros(), Micros.of(feed.spacing), feed.poisson ? random : null);
        step = CorrelatedPath.Step.of(parameters, 0);
    }

    /** By default: seed 1, a tick every second from 2024-01-02 on, a spot of 100, no noise and no overnight jumps. */
    public static Builder of(String symbol, TradingCalendar calendar, ModelParameters parameters) {
        return new Builder(symbol, calendar, parameters);
    }

    @Override
    public boolean hasNext() {
        return true;
    }

    @Override
    public Tick next() {
        catchUpWithClock();
        double bounce = sides.nextBoolean() ? halfSpread : -halfSpread;
        Tick tick = new Tick(symbol, clock.timeMicros(), spot * Math.exp(logReturn + bounce));
        clock.advance();
        return tick;
    }

    /** The time of the tick that {@link #next} will give. */
    public long nextTimeMicros() {
        return clock.timeMicros();
    }

    /** The ticks of this many sessions, counted from the next tick's. The feed carries on from there afterwards. */
    public Stream<Tick> sessions(int count) {
        long end = (long) clock.sessionsLeftBehind() + count;
        return Stream.iterate(this, feed -> clock.sessionsLeftBehind() < end, feed -> feed)
                .map(TickSimulator::next);
    }

    private void catchUpWithClock() {
        long elapsedMicros = clock.tradingMicros() - pathMicros;
        if (elapsedMicros != stepMicros) {
            stepMicros = elapsedMicros;
            step = CorrelatedPath.Step.of(parameters, Micros.toSeconds(elapsedMicros));
        }
        double rate = activity == null ? 1 : activity.advance(clock.timeMicros(), Micros.toSeconds(elapsedMicros));
        logReturn += Math.sqrt(rate) * path.advance(step);
        pathMicros = clock.tradingMicros();
        for (; nights < clock.nights(); nights++) {
            logReturn += overnightDeviation * Math.sqrt(activity == null ? 1 : activity.level()) * jumps.nextGaussian();
        }
    }

    /** A feed's settings. */
    public static final class Builder {
        private static final LocalDate DEFAULT_START = LocalDate.of(2024, 1, 2);

        private final String symbol;
        private final TradingCalendar calendar;
        private final ModelParameters parameters;
        private long seed = 1;
        private @Nullable Instant start;
        private double spot = 100;
        private Duration spacing = Duration.ofSeconds(1);
        private boolean poisson;
        private boolean realistic;
        private double halfSpread;
        private double overnightDeviation;

        private Builder(String symbol, TradingCalendar calendar, ModelParameters parameters) {
            Checks.requireName("symbol", symbol);
            this.symbol = symbol;
            this.calendar = calendar;
            this.parameters = parameters;
        }

        /** The symbol is mixed in, so one seed gives different symbols independent paths. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /** No tick comes before this instant. */
        public Builder start(Instant start) {
            require(Micros.isInRange(Micros.of(start)), "start must lie between the years 1900 and 2200", start);
            this.start = start;
            return this;
        }

        /** Starts at the open of this date's session, or of the next one if the venue is closed that day. */
        public Builder start(LocalDate date) {
            return start(openOnOrAfter(date));
        }

        /** The price at the start. */
        public Builder spot(double spot) {
            require(spot > 0 && Double.isFinite(spot), "spot must be positive and finite", spot);
            this.spot = spot;
            return this;
        }

        /** The time between ticks, on a grid from each open up to and including the close. */
        public Builder spacing(Duration spacing) {
            require(Micros.of(spacing) > 0, "spacing must be at least a microsecond", spacing);
            this.spacing = spacing;
            return this;
        }

        /** Whether ticks come at random times instead, with the spacing as their mean gap. */
        public Builder poisson(boolean poisson) {
            this.poisson = poisson;
            return this;
        }

        /** Bid-ask bounce: each log price is this far up or down, which adds twice its square to a return's variance. */
        public Builder noise(double halfSpread) {
            require(halfSpread >= 0 && halfSpread <= 1, "noise must lie between 0 and 1", halfSpread);
            this.halfSpread = halfSpread;
            return this;
        }

        /** The standard deviation of the log return from a close to the next session's open. */
        public Builder overnight(double deviation) {
            require(deviation >= 0 && deviation <= 1, "overnight must lie between 0 and 1", deviation);
            this.overnightDeviation = deviation;
            return this;
        }

        /** Whether sigma moves around its given value as a real one does, with overnight jumps if none are set. */
        public Builder realistic(boolean realistic) {
            this.realistic = realistic;
            return this;
        }

        public TickSimulator build() {
            return new TickSimulator(this);
        }

        private long startMicros() {
            return Micros.of(Objects.requireNonNullElseGet(start, () -> openOnOrAfter(DEFAULT_START)));
        }

        private Instant openOnOrAfter(LocalDate date) {
            long midnightMicros = Micros.of(date.atStartOfDay(calendar.zone()).toInstant());
            return Micros.toInstant(
                    calendar.sessionAtOrAfter(midnightMicros + 1).openMicros());
        }

        private static void require(boolean holds, String rule, Object value) {
            if (!holds) {
                throw new IllegalArgumentException(rule + ", was " + value);
            }
        }
    }
}
