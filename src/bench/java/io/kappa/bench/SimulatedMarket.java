package io.kappa.bench;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickSimulator;
import io.kappa.tickfile.TickConsumer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;

/** Correlated instruments that tick in turn, so that every fit is the dearer kind, with a tau. */
public final class SimulatedMarket {
    static final TradingCalendar CALENDAR = Calendars.named("nyse");
    static final LocalDate FIRST_DAY = LocalDate.of(2026, 3, 2);

    private final List<TickSimulator> simulators;

    public SimulatedMarket(int instruments, Duration spacing) {
        this(instruments, spacing, FIRST_DAY);
    }

    SimulatedMarket(int instruments, Duration spacing, LocalDate firstDay) {
        this(0, instruments, spacing, firstDay);
    }

    SimulatedMarket(int firstIndex, int instruments, Duration spacing, LocalDate firstDay) {
        simulators = IntStream.range(firstIndex, firstIndex + instruments)
                .mapToObj(i -> TickSimulator.of(symbol(i), CALENDAR, new ModelParameters(1e-4, 120))
                        .start(firstDay)
                        .spacing(spacing)
                        .noise(1e-5)
                        .build())
                .toList();
    }

    static String symbol(int index) {
        return "SYM" + index;
    }

    /** Contracts on one underlying, over five expiries. */
    static List<Contract> chain(String symbol, int size) {
        return IntStream.range(0, size)
                .mapToObj(i -> Contract.of(
                        symbol + "-" + i,
                        symbol,
                        i % 2 == 0 ? OptionType.CALL : OptionType.PUT,
                        90 + 20.0 * i / size,
                        Instant.parse("2026-11-02T21:00:00Z").plus(Duration.ofDays(7L * (i % 5)))))
                .toList();
    }

    /** Gives the next ticks of every instrument, in time order, with prices to a hundredth of a cent. */
    public void play(int ticksEach, TickConsumer ticks) {
        for (int i = 0; i < ticksEach; i++) {
            for (TickSimulator simulator : simulators) {
                Tick tick = simulator.next();
                ticks.accept(tick.symbol(), tick.timeMicros(), Math.round(tick.price() * 1e4) / 1e4);
            }
        }
    }
}
