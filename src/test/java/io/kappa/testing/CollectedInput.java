package io.kappa.testing;

import io.kappa.calendar.Micros;
import io.kappa.connect.Intake;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** An intake that keeps all that it is given. */
public class CollectedInput implements Intake {
    /** Each as "SYMBOL TIME PRICE". */
    public final List<String> ticks = new CopyOnWriteArrayList<>();

    public final List<Map.Entry<String, Incoming>> inputs = new CopyOnWriteArrayList<>();
    public final List<Contract> contracts = new CopyOnWriteArrayList<>();
    public final List<Reject> rejects = new CopyOnWriteArrayList<>();
    public final List<Long> gaps = new CopyOnWriteArrayList<>();
    public final List<String> notes = new CopyOnWriteArrayList<>();
    public final AtomicInteger repeats = new AtomicInteger();
    public volatile boolean isConnected;
    private final List<Runnable> undelivered = new ArrayList<>();

    @Override
    public void tick(String symbol, long timeMicros, double price) {
        ticks.add(symbol + " " + Micros.toInstant(timeMicros) + " " + price);
    }

    @Override
    public void send(String symbol, Incoming input) {
        inputs.add(Map.entry(symbol, input));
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
    public synchronized void afterDelivery(Runnable action) {
        undelivered.add(action);
    }

    /** Acts as if Kafka had just taken everything. */
    public synchronized void deliver() {
        undelivered.forEach(Runnable::run);
        undelivered.clear();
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
