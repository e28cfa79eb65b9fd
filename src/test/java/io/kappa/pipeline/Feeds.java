package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.CalibrationRig.SYMBOL;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Simulated feeds with a volatility of 20% that start on 2024-01-02, and ways to damage them. */
final class Feeds {
    static final double SIGMA = 0.2;

    private Feeds() {}

    static TickSimulator.Builder simulator(TradingCalendar calendar, double tauSeconds, int spacingSeconds) {
        ModelParameters truth = ModelParameters.ofAnnual(SIGMA, tauSeconds, calendar.tradingSecondsPerYear());
        return TickSimulator.of(SYMBOL, calendar, truth).spacing(Duration.ofSeconds(spacingSeconds));
    }

    /** A list that the caller may change. */
    static List<Tick> sessions(int count, double tauSeconds, int spacingSeconds) {
        return new ArrayList<>(simulator(NYSE, tauSeconds, spacingSeconds)
                .build()
                .sessions(count)
                .toList());
    }

    /** A time in New York, such as {@code 2024-01-02T09:30}. */
    static long at(String localTime) {
        return Micros.of(LocalDateTime.parse(localTime).atZone(NYSE.zone()).toInstant());
    }

    static Tick tick(long timeMicros, double price) {
        return new Tick(SYMBOL, timeMicros, price);
    }

    static UnaryOperator<Tick> scaledBy(double factor) {
        return tick -> tick(tick.timeMicros(), tick.price() * factor);
    }

    static UnaryOperator<Tick> movedBy(Duration shift) {
        return tick -> tick(tick.timeMicros() + Micros.of(shift), tick.price());
    }

    /** Changes the ticks from {@code from} up to, but not including, {@code to}. */
    static void change(List<Tick> ticks, int from, int to, UnaryOperator<Tick> change) {
        ticks.subList(from, to).replaceAll(change);
    }

    static int indexAt(List<Tick> ticks, String localTime) {
        long timeMicros = at(localTime);
        return (int)
                ticks.stream().filter(tick -> tick.timeMicros() < timeMicros).count();
    }
}
