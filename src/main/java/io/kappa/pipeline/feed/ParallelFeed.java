package io.kappa.pipeline.feed;

import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.engine.Observation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs different symbols' engines side by side. The results, and any failure, come out in the caller's thread and in the
 * very order that a {@link DirectFeed} gives them, but later: the last come with {@link #barrier}. One thread may call.
 *
 * <p>Each input is a <em>step</em>, which waits in its symbol's <em>lane</em>. A thread takes the free lane whose next step
 * is the oldest, and runs some of its steps. The caller does so too, whenever it is too far ahead.
 */
public final class ParallelFeed implements Feed {
    // A step's weight stands for its work and its memory: one for each tick, and more for the step itself.
    private static final int STEP_WEIGHT = 8;

    /** Steps change hands in groups of this weight, so that the lock is seldom taken. */
    private static final int GROUP_WEIGHT = 1 << 12;

    private static final int MOST_WEIGHT_AHEAD = 1 << 17;

    /** With so many results waiting, only the oldest step may run. One tick on a large chain gives thousands. */
    private static final int MOST_WAITING_RESULTS = 1 << 14;

    private final EngineFactory engines;
    private final Consumer<Publication> outputs;
    private final Consumer<Observation> observer;
    private final ForkJoinPool helpers;

    // The caller's alone.
    private final Map<String, Lane> lanes = new HashMap<>();
    private final List<Step> gathered = new ArrayList<>();
    private int gatheredWeight;
    private int weightAhead;
    private long stepCount;

    // Guarded by the lock, as are the lanes' queues and whether a step is done.
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition stepsDone = lock.newCondition();
    private final Deque<Step> undelivered = new ArrayDeque<>();
    private final Queue<Lane> freeLanes = new PriorityQueue<>(Comparator.comparingLong(Lane::nextNumber));
    private int waitingResults;
    private int busyHelpers;

    /** Such as running out of memory. The helper's lane then never moves again. */
    private @Nullable Error helperFailure;

    private ParallelFeed(
            EngineFactory engines, Consumer<Publication> outputs, Consumer<Observation> observer, int threads) {
        this.engines = engines;
        this.outputs = outputs;
        this.observer = observer;
        helpers = new ForkJoinPool(threads - 1);
    }

    /** With the caller's among the {@code threads}. The others end by themselves when they have nothing to do. */
    public static Feed of(
            EngineFactory engines, Consumer<Publication> outputs, Consumer<Observation> observer, int threads) {
        return threads == 1
                ? new DirectFeed(engines, outputs, observer)
                : new ParallelFeed(engines, outputs, observer, threads);
    }

    @Override
    public void send(String symbol, Incoming input) {
        Lane lane = lanes.get(symbol);
        if (lane == null) {
            lane = new Lane(symbol, engines);
            lanes.put(symbol, lane);
        }
        Step step = input instanceof Ticks ticks
                ? new Step(stepCount++, lane, copyOf(ticks), STEP_WEIGHT + ticks.size())
                : new Step(stepCount++, lane, input, STEP_WEIGHT);
        gathered.add(step);
        gatheredWeight += step.weight;
        if (gatheredWeight >= GROUP_WEIGHT) {
            catchUpTo(MOST_WEIGHT_AHEAD);
        }
    }

    private static Ticks copyOf(Ticks ticks) {
        if (ticks.isConfirmed() && ticks.size() == 1) {
            return Ticks.confirmed(ticks.timeMicros(0), ticks.price(0));
        }
        long[] timesMicros = new long[ticks.size()];
        double[] prices = new double[ticks.size()];
        for (int i = 0; i < prices.length; i++) {
            timesMicros[i] = ticks.timeMicros(i);
            prices[i] = ticks.price(i);
        }
        return Ticks.wrap(timesMicros, prices);
    }

    @Override
    public void reject(Reject reject) {
        barrier();
        outputs.accept(reject);
    }

    @Override
    public void barrier() {
        catchUpTo(0);
    }

    /** Lets the gathered steps run, and delivers results until no more than this weight of steps is ahead of them. */
    private void catchUpTo(int mostWeightAhead) {
        lock.lock();
        try {
            gathered.forEach(this::queue);
            gathered.clear();
            weightAhead += gatheredWeight;
            gatheredWeight = 0;
            callHelpers();
            while (deliverDone() || weightAhead > mostWeightAhead) {
                if (helperFailure != null) {
                    throw helperFailure;
                }
                if (weightAhead > mostWeightAhead && !undelivered.element().isDone && !runSteps()) {
                    stepsDone.awaitUninterruptibly();
                }
            }
        } finally {
            lock.unlock();
        }
    }

    private void queue(Step step) {
        undelivered.add(step);
        step.lane.waiting.add(step);
        if (step.lane.waiting.size() == 1 && !step.lane.isRunning) {
            freeLanes.add(step.lane);
        }
    }

    /** Says whether there was anything to deliver. The lock is given up meanwhile. */
    private boolean deliverDone() {
        List<Step> done = new ArrayList<>();
        while (!undelivered.isEmpty() && undelivered.element().isDone) {
            Step step = undelivered.remove();
            done.add(step);
            waitingResults -= step.results.size();
            weightAhead -= step.weight;
        }
        if (done.isEmpty()) {
            return false;
        }
        callHelpers();
        lock.unlock();
        try {
            done.forEach(step -> step.deliver(outputs, observer));
        } finally {
            lock.lock();
        }
        return true;
    }

    private boolean mayRun() {
        return !freeLanes.isEmpty()
                && (waitingResults < MOST_WAITING_RESULTS
                        || freeLanes.element().nextNumber() == undelivered.element().number);
    }

    private void callHelpers() {
        if (busyHelpers < helpers.getParallelism() && mayRun()) {
            busyHelpers++;
            helpers.execute(this::help);
        }
    }

    private void help() {
        lock.lock();
        try {
            while (runSteps()) {
                stepsDone.signal();
            }
            busyHelpers--;
        } catch (Error e) {
            helperFailure = e;
            stepsDone.signal();
        } finally {
            lock.unlock();
        }
    }

    /** Says whether any could be run. The lock is given up meanwhile. */
    private boolean runSteps() {
        if (!mayRun()) {
            return false;
        }
        Lane lane = freeLanes.remove();
        lane.isRunning = true;
        callHelpers();
        List<Step> steps = lane.nextGroup();
        int ran = 0;
        int results = 0;
        lock.unlock();
        try {
            for (; ran < steps.size() && results < GROUP_WEIGHT; ran++) {
                lane.run(steps.get(ran));
                results += steps.get(ran).results.size();
            }
        } finally {
            lock.lock();
        }
        for (int i = 0; i < ran; i++) {
            lane.waiting.remove().isDone = true;
        }
        waitingResults += results;
        lane.isRunning = false;
        if (!lane.waiting.isEmpty()) {
            freeLanes.add(lane);
        }
        return true;
    }

    private static final class Lane {
        final Deque<Step> waiting = new ArrayDeque<>();
        boolean isRunning;

        private final Engine engine;
        private final List<Object> results = new ArrayList<>();

        Lane(String symbol, EngineFactory engines) {
            engine = engines.create(symbol, results::add).observedBy(results::add);
        }

        long nextNumber() {
            return waiting.element().number;
        }

        List<Step> nextGroup() {
            List<Step> group = new ArrayList<>();
            int weight = 0;
            for (Step step : waiting) {
                group.add(step);
                weight += step.weight;
                if (weight >= GROUP_WEIGHT) {
                    break;
                }
            }
            return group;
        }

        void run(Step step) {
            try {
                engine.accept(step.input);
            } catch (RuntimeException e) {
                step.failure = e;
            }
            step.results = results.isEmpty() ? List.of() : List.copyOf(results);
            results.clear();
        }
    }

    private static final class Step {
        final long number;
        final Lane lane;
        final Incoming input;
        final int weight;

        /** Publications and observations, in the engine's order. */
        List<Object> results = List.of();

        @Nullable
        RuntimeException failure;

        boolean isDone;

        Step(long number, Lane lane, Incoming input, int weight) {
            this.number = number;
            this.lane = lane;
            this.input = input;
            this.weight = weight;
        }

        void deliver(Consumer<Publication> outputs, Consumer<Observation> observer) {
            for (Object result : results) {
                if (result instanceof Observation observation) {
                    observer.accept(observation);
                } else {
                    outputs.accept((Publication) result);
                }
            }
            // A step may have reached the collector's old generation, from where it would keep its results alive.
            results = List.of();
            if (failure != null) {
                throw failure;
            }
        }
    }
}
