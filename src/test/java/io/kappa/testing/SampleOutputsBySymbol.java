package io.kappa.testing;

import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.streams.Topic;
import java.time.Instant;
import java.util.List;

/** A made-up record for each topic in {@link Topic#LATEST_BY_SYMBOL}, in which no two fields are alike. */
public final class SampleOutputsBySymbol {
    private SampleOutputsBySymbol() {}

    public static Publication of(Topic topic, String underlying, Instant time) {
        return switch (topic) {
            case SURFACES -> SampleSurface.of(underlying, time);
            case PORTFOLIOS -> portfolio(underlying, time);
            case ORDERS -> orders(underlying, time);
            default -> throw new IllegalArgumentException(topic + " has no sample");
        };
    }

    public static Portfolio portfolio(String underlying, Instant time) {
        return new Portfolio(
                underlying,
                time,
                100,
                true,
                List.of("P has no price."),
                "E17",
                250,
                List.of(new Portfolio.Holding("C", -5, -2, 4.5, -2250.0), new Portfolio.Holding("P", 3, 1, null, null)),
                22750,
                12,
                -14,
                -61,
                33,
                -9,
                410.0,
                180,
                21,
                new Portfolio.GainParts(1, 2, 3, 4, 5, 6),
                List.of(new Portfolio.Scenario(-0.05, 0.1, -840)));
    }

    public static Orders orders(String underlying, Instant time) {
        return new Orders(
                underlying,
                time,
                7,
                "E17",
                410.0,
                95.0,
                31,
                List.of("A warning."),
                List.of(
                        new Orders.Leg("H", 2, 6, 4, 3.1, "Takes away gamma."),
                        new Orders.Leg(null, 250, 40, -210, 99.9, "Flattens delta.")));
    }
}
