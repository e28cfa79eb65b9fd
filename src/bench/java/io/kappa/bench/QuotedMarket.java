package io.kappa.bench;

import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.feed.Playback;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Ten underlyings with 200 options each. An underlying ticks ten times a second, and each tick is followed by a hundred
 * quotes of options that are drawn at random.
 */
final class QuotedMarket {
    static final int UNDERLYINGS = 10;
    static final int QUOTES_PER_TICK = 100;

    private static final int CONTRACTS_EACH = 200;
    private static final long QUOTE_GAP_MICROS = 500;

    private final SimulatedMarket ticks = new SimulatedMarket(UNDERLYINGS, Duration.ofMillis(100));
    private final Map<String, List<Contract>> chains = new HashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);

    /** Gives the next ticks of every underlying with their quotes. The first call gives the contracts before them. */
    void play(int ticksEach, Playback playback) {
        for (int i = chains.size(); i < UNDERLYINGS; i++) {
            String symbol = SimulatedMarket.symbol(i);
            chains.put(symbol, SimulatedMarket.chain(symbol, CONTRACTS_EACH));
            playback.contracts(chains.get(symbol));
        }
        ticks.play(ticksEach, (symbol, timeMicros, price) -> {
            playback.tick(symbol, timeMicros, price);
            for (int i = 1; i <= QUOTES_PER_TICK; i++) {
                Contract contract = chains.get(symbol).get(random.nextInt(CONTRACTS_EACH));
                double moneyness = (contract.type() == OptionType.CALL ? 1 : -1) * (price - contract.strike());
                // Near the price at a volatility of 25%, which is all that the work on it needs.
                double bid = Math.round(100 * (8 + moneyness / 2) + random.nextInt(3)) / 100.0;
                playback.inOrder(
                        symbol, new OptionQuote(contract.id(), timeMicros + i * QUOTE_GAP_MICROS, bid, bid + 0.1));
            }
        });
        playback.flush();
    }
}
