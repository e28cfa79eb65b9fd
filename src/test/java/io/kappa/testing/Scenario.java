package io.kappa.testing;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/** A seeded market from Monday 2 March 2026 on, with contracts that open, change, expire and are withdrawn. */
public final class Scenario {
    private Scenario() {}

    public static List<Tick> ticks(String symbol, Duration spacing, int sessions) {
        return TickSimulator.of(symbol, Calendars.named("nyse"), new ModelParameters(1e-4, 120))
                .start(LocalDate.of(2026, 3, 2))
                .spacing(spacing)
                .overnight(0.003)
                .build()
                .sessions(sessions)
                .toList();
    }

    public static List<ContractChange> contracts(String symbol) {
        Instant far = Instant.parse("2026-03-20T20:00:00Z");
        Instant secondClose = Instant.parse("2026-03-03T21:00:00Z");
        Instant secondOpen = Instant.parse("2026-03-03T14:30:00Z");
        Instant secondNoon = Instant.parse("2026-03-03T17:00:30Z");
        return List.of(
                new Contract("long", symbol, OptionType.CALL, 100, far, 0.04, 0.01, -10, null, null, null),
                new Contract("short", symbol, OptionType.PUT, 100, secondClose, 0.04, 0, 5, 103.0, far, null),
                new Contract("morning", symbol, OptionType.CALL, 99, secondOpen, 0, 0, -1, null, null, null),
                new Contract("gone", symbol, OptionType.PUT, 101, far, 0, 0, -2, null, null, null),
                new Contract("long", symbol, OptionType.CALL, 100, far, 0.04, 0.01, -25, null, null, secondNoon),
                new Withdrawal("gone", symbol, secondNoon));
    }

    /** The ticks as the text of a tick file. */
    public static String csv(List<Tick> ticks) {
        StringBuilder text = new StringBuilder("time,symbol,price\n");
        for (Tick tick : ticks) {
            text.append(Micros.toInstant(tick.timeMicros()) + "," + tick.symbol() + "," + tick.price() + "\n");
        }
        return text.toString();
    }
}
