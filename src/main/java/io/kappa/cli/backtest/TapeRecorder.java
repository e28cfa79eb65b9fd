package io.kappa.cli.backtest;

import io.kappa.config.Settings;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Feed;
import io.kappa.simulation.book.MarketTape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** A feed that keeps each symbol's input, so that the files are read once however often they are played. */
final class TapeRecorder implements Feed {
    private final Map<String, List<Input>> bySymbol = new TreeMap<>();
    private final ToDoubleFunction<String> lotSize;

    /** {@code lotSize} scales the multipliers of a symbol's contracts. */
    TapeRecorder(ToDoubleFunction<String> lotSize) {
        this.lotSize = lotSize;
    }

    @Override
    public void send(String symbol, Incoming input) {
        List<Input> inputs = bySymbol.computeIfAbsent(symbol, unused -> new ArrayList<>());
        if (input instanceof Ticks ticks) {
            for (int i = 0; i < ticks.size(); i++) {
                inputs.add(
                        ticks.isConfirmed()
                                ? Ticks.confirmed(ticks.timeMicros(i), ticks.price(i))
                                : Ticks.of(ticks.timeMicros(i), ticks.price(i)));
            }
        } else if (input instanceof Contract contract) {
            inputs.add(contract.withMultiplier(contract.multiplier() * lotSize.applyAsDouble(symbol)));
        } else if (input instanceof Input other) {
            inputs.add(other);
        }
    }

    /** The readers have told the user of their bad rows. */
    @Override
    public void reject(Reject reject) {}

    @Override
    public void barrier() {}

    List<MarketTape> tapes(Settings settings) {
        return bySymbol.entrySet().stream()
                .map(inputs -> new MarketTape(inputs.getKey(), settings.instrument(inputs.getKey()), inputs.getValue()))
                .toList();
    }
}
