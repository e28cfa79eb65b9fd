package io.kappa.web;

import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A small desk with round figures. On X, whose spot is 101, it is short 10 of the call at 750 and has bought 4 of the put at 375
 * by a fill. Each option is worth 3 and covers 100 shares. On Y it holds shares alone.
 */
public final class SampleDesk {
    public static final Function<String, InstrumentSettings> HEDGING_BOOK =
            Settings.of("hedging=book", "order-fills=reported")::instrument;

    public static final String SOLD_CALL = "X930618C00750000";
    public static final String BOUGHT_PUT = "X930618P00375000";
    public static final Instant LATER_EXPIRY = Instant.parse("1993-07-16T20:00:00Z");

    private SampleDesk() {}

    public static List<Publication> outputs() {
        List<Publication> outputs =
                new ArrayList<>(List.of(SampleOutputs.correlated("X", 0), SampleOutputs.correlated("Y", 0)));
        for (double strike : new double[] {375, 475, 750}) {
            for (OptionType type : OptionType.values()) {
                String id = "X930618" + type.name().charAt(0) + "00" + (int) strike + "000";
                OptionPrice price = SampleOutputs.price("X", id, 1, id.equals(SOLD_CALL) ? -10 : 0);
                outputs.add(price);
                outputs.add(option(price, type, strike));
            }
        }
        outputs.add(SampleOutputs.with(
                option(SampleOutputs.price("X", "JULY", 1, 0), OptionType.CALL, 100), "expiry", LATER_EXPIRY));
        List<Portfolio.Holding> holdings = List.of(
                new Portfolio.Holding(SOLD_CALL, -10, 0, 3.0, -3000.0),
                new Portfolio.Holding(BOUGHT_PUT, 4, 4, 3.0, 1200.0));
        outputs.add(portfolio("X", 0, holdings, -1800, 9523));
        outputs.add(portfolio("X", 1, holdings, -1800, 9523));
        outputs.add(portfolio("Y", 1, List.of(), 5050, 1000));
        outputs.add(new Orders(
                "X",
                SampleOutputs.at(1),
                1,
                null,
                9523.0,
                2000.0,
                35,
                List.of(),
                List.of(
                        new Orders.Leg("X930618C00475000", 0, 7, 7, 3.1, "Buy to offset the vega."),
                        new Orders.Leg(null, 0, -50, -50, 101, "Sell to offset the delta."))));
        return outputs;
    }

    public static BookEntry option(OptionPrice price, OptionType type, double strike) {
        return SampleOutputs.with(
                SampleOutputs.entry(price),
                "type",
                type,
                "strike",
                strike,
                "multiplier",
                100.0,
                "bid",
                2.9,
                "ask",
                3.1,
                "edge",
                0.0,
                "quoteTime",
                price.time(),
                "impliedSigma",
                0.2,
                "impliedVolatility",
                0.2);
    }

    /** Its delta is 200 and its gamma -8. Each minute it gains 10 from delta and loses 3 from theta. */
    public static Portfolio portfolio(
            String symbol, int minute, List<Portfolio.Holding> holdings, double value, double risk) {
        List<Portfolio.Scenario> scenarios = List.of(
                new Portfolio.Scenario(-0.1, 0, -2020),
                new Portfolio.Scenario(0.1, 0, 2020),
                new Portfolio.Scenario(-0.1, 0.05, -2520),
                new Portfolio.Scenario(0.1, 0.05, 1520));
        Portfolio.GainParts parts = new Portfolio.GainParts(10.0 * minute, 0, 0, -3.0 * minute, 0, 0);
        return new Portfolio(
                symbol,
                SampleOutputs.at(minute),
                101,
                false,
                List.of(),
                null,
                holdings.isEmpty() ? 50 : 0,
                holdings,
                value,
                200,
                -8,
                -100,
                30,
                5,
                risk,
                1234,
                7.0 * minute,
                parts,
                scenarios);
    }
}
