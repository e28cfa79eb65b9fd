package io.kappa.testing;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.MadeMarket;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.feed.Tick;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A listed chain to go with the {@link Scenario}'s ticks, with quotes that follow them, and trades. */
public final class QuotedScenario {
    public static final Instant EXPIRY = Instant.parse("2026-04-17T20:00:00Z");

    /** Brings the made market's volatility near that of the ticks. */
    private static final double WILDNESS = 0.9;

    private QuotedScenario() {}

    /** Calls and puts at seven strikes, of which ten calls at 100 are sold. The ids are such as {@code C100}. */
    public static List<Contract> chain(String symbol) {
        List<Contract> chain = new ArrayList<>();
        for (int strike = 88; strike <= 112; strike += 4) {
            for (OptionType type : OptionType.values()) {
                String id = type.name().substring(0, 1) + strike;
                chain.add(Contract.of(id, symbol, type, strike, EXPIRY)
                        .withMultiplier(100)
                        .withPosition(id.equals("C100") ? -10 : 0));
            }
        }
        return chain;
    }

    /** The whole chain in cents, a microsecond apart from just after the tick. */
    public static List<OptionQuote> quotesAfter(Tick tick) {
        MadeMarket market = new MadeMarket(Micros.toInstant(tick.timeMicros()), tick.price(), WILDNESS);
        List<OptionQuote> quotes = new ArrayList<>();
        for (Contract contract : chain(tick.symbol())) {
            long cents = Math.round(100 * market.price(contract));
            long timeMicros = tick.timeMicros() + 1 + quotes.size();
            quotes.add(new OptionQuote(contract.id(), timeMicros, (cents - 2) / 100.0, (cents + 2) / 100.0));
        }
        return quotes;
    }

    /** A trade a second after the tick: in shares if its number is even, and otherwise in a put. */
    public static Fill fillAfter(Tick tick, int number) {
        long timeMicros = tick.timeMicros() + 1_000_000;
        int sign = number % 3 == 0 ? -1 : 1;
        return number % 2 == 0
                ? new Fill("E" + number, null, timeMicros, sign * 50, tick.price(), 0.5)
                : new Fill("E" + number, "P96", timeMicros, sign, 2.5, 0.65);
    }
}
