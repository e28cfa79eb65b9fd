package io.kappa.connect.fix;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.OptionQuote;
import io.kappa.testing.CollectedInput;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a source has handed over, with the ticks, the fills and the quotes each in a list of their own. */
final class Received extends CollectedInput {
    record Tick(String symbol, Instant time, double price) {
        static Tick of(String symbol, String time, double price) {
            return new Tick(symbol, Instant.parse(time), price);
        }
    }

    final List<Tick> timedTicks = Collections.synchronizedList(new ArrayList<>());
    final List<Fill> fills = new CopyOnWriteArrayList<>();
    final List<OptionQuote> quotes = new CopyOnWriteArrayList<>();
    final List<String> symbols = new CopyOnWriteArrayList<>();

    List<Double> prices() {
        return List.copyOf(timedTicks).stream().map(Tick::price).toList();
    }

    /** Each fill as its id, quantity and price. */
    List<String> trades() {
        return fills.stream()
                .map(fill -> fill.id() + " " + fill.quantity() + " at " + fill.price())
                .toList();
    }

    @Override
    public void tick(String symbol, long timeMicros, double price) {
        timedTicks.add(new Tick(symbol, Micros.toInstant(timeMicros), price));
    }

    @Override
    public void send(String symbol, Incoming input) {
        symbols.add(symbol);
        if (input instanceof Fill fill) {
            fills.add(fill);
        } else {
            quotes.add((OptionQuote) input);
        }
    }
}
