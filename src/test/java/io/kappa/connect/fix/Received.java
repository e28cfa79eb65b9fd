package io.kappa.connect.fix;

import io.kappa.calendar.Micros;
import io.kappa.connect.Intake;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Keeps what a source hands over. Nothing counts as delivered until a test says so. */
final class Received implements Intake {
    record Tick(String symbol, Instant time, double price) {
        static Tick of(String symbol, String time, double price) {
            return new Tick(symbol, Instant.parse(time), price);
        }
    }

    final List<Tick> ticks = Collections.synchronizedList(new ArrayList<>());
    final List<Fill> fills = new CopyOnWriteArrayList<>();
    final List<OptionQuote> quotes = new CopyOnWriteArrayList<>();
    final List<String> symbols = new CopyOnWriteArrayList<>();
    final List<Contract> contracts = new CopyOnWriteArrayList<>();
    final List<Reject> rejects = new CopyOnWriteArrayList<>();
    final List<String> notes = new CopyOnWriteArrayList<>();
    final List<Long> gaps = new CopyOnWriteArrayList<>();
    final AtomicInteger repeats = new AtomicInteger();
    volatile boolean isConnected;
    private final List<Runnable> afterDelivery = new CopyOnWriteArrayList<>();

    List<Double> prices() {
        return List.copyOf(ticks).stream().map(Tick::price).toList();
    }

    /** Each fill as its id, quantity and price. */
    List<String> trades() {
        return fills.stream()
                .map(fill -> fill.id() + " " + fill.quantity() + " at " + fill.price())
                .toList();
    }

    void deliver() {
        while (!afterDelivery.isEmpty()) {
            afterDelivery.remove(0).run();
        }
    }

    @Override
    public void tick(String symbol, long timeMicros, double price) {
        ticks.add(new Tick(symbol, Micros.toInstant(timeMicros), price));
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

    @Override
    public void list(List<Contract> listed) {
        contracts.addAll(listed);
    }

    @Override
    public void reject(Reject reject) {
        rejects.add(reject);
    }

    @Override
    public void afterDelivery(Runnable action) {
        afterDelivery.add(action);
    }

    @Override
    public void setConnected(boolean now) {
        isConnected = now;
    }

    @Override
    public void countRepeat() {
        repeats.incrementAndGet();
    }

    @Override
    public void countGap(long missing) {
        gaps.add(missing);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }
}
