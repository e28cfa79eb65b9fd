package io.kappa.bench;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.state.InstrumentState;
import io.kappa.pipeline.surface.RealChain;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.testing.MarketData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A whole desk under {@code preset=desk}, in one thread and in real time: a real SPX chain, 1,000 positions, and a tick of
 * the index each second. The rest of each second goes to quotes, so their number is the rate that the thread sustains.
 * Quotes come in batches, the state is saved after each record, and every result is encoded. There is no broker.
 */
public final class DeskBenchmark {
    private static final String SYMBOL = "SPX";
    private static final int POSITIONS = 1000;
    private static final int QUOTES_IN_BATCH = 500;
    private static final int WARM_UP_SECONDS = 20;

    /** Each has one fit of the whole surface. */
    private static final int MINUTES = 3;

    /** About 12% a year. */
    private static final double SIGMA_PER_SQRT_SECOND = 5e-5;

    private final RealChain chain;
    private final Random random = new Random(31);
    private final RecordCodec codec = new RecordCodec("bench", new SingleObjectFraming());
    private final InstrumentState state = new InstrumentState(new HeapStore());
    private final Engine engine = new Engine(SYMBOL, Settings.of("preset=desk").instrument(SYMBOL), this::publish);
    private final Map<Class<?>, Long> published = new HashMap<>();
    private final Map<String, Double> firstDeltas = new HashMap<>();
    private final double[] deltas;
    private long bytesPublished;
    private long secondMicros;
    private double spot;

    /** Opens the desk in the last minutes of the chain's day, with the quotes of its close. */
    private DeskBenchmark(RealChain chain) {
        this.chain = chain;
        secondMicros = Micros.of(chain.time()) - (MINUTES + 2) * Micros.PER_MINUTE;
        spot = chain.spot();
        List<Contract> contracts = new ArrayList<>(
                chain.options().stream().map(RealChain.Listed::contract).toList());
        random.ints(0, contracts.size())
                .distinct()
                .limit(POSITIONS)
                .boxed()
                .toList()
                .forEach(index -> contracts.set(
                        index,
                        contracts.get(index).withPosition(random.nextInt(5, 50) * (random.nextInt(4) == 0 ? 1 : -1))));
        contracts.forEach(this::send);
        deltas = new double[contracts.size()];
        for (int index = 0; index < deltas.length; index++) {
            send(quote(index, secondMicros));
        }
        send(Ticks.confirmed(secondMicros, spot));
        Arrays.setAll(
                deltas, index -> firstDeltas.getOrDefault(contracts.get(index).id(), 0.0));
        firstDeltas.clear();
    }

    public static void main(String[] args) {
        if (!MarketData.isPresent()) {
            Figures.line("Skipped, as the folder of real data is absent.");
            return;
        }
        RealChain chain = RealChain.days(SYMBOL).findFirst().orElseThrow();
        long heapBeforeBytes = MemoryBenchmark.liveHeapBytes();
        DeskBenchmark desk = new DeskBenchmark(chain);
        desk.trade(WARM_UP_SECONDS, new Figures());
        Figures figures = new Figures();
        for (int minute = 0; minute < MINUTES; minute++) {
            desk.trade(60, figures);
            figures.add(
                    "heap that the desk keeps, MB", (MemoryBenchmark.liveHeapBytes() - heapBeforeBytes) / 1048576.0);
        }
        Figures.line("%,d options, of which %,d are held.", chain.options().size(), POSITIONS);
        figures.print();
    }

    /** A tick that takes more than its second leaves the next seconds less. */
    private void trade(int seconds, Figures figures) {
        published.clear();
        bytesPublished = 0;
        long quotes = 0;
        long tickNanos = 0;
        long longestTickNanos = 0;
        long startNanos = System.nanoTime();
        for (int second = 0; second < seconds; second++) {
            secondMicros += Micros.PER_SECOND;
            spot *= Math.exp(SIGMA_PER_SQRT_SECOND * random.nextGaussian());
            long beforeNanos = System.nanoTime();
            send(Ticks.of(secondMicros, spot));
            long nanos = System.nanoTime() - beforeNanos;
            tickNanos += nanos;
            longestTickNanos = Math.max(longestTickNanos, nanos);
            for (long micros = microsSince(startNanos) - second * Micros.PER_SECOND;
                    micros < Micros.PER_SECOND;
                    micros = microsSince(startNanos) - second * Micros.PER_SECOND) {
                sendQuotes(secondMicros + micros);
                quotes += QUOTES_IN_BATCH;
            }
        }
        double elapsedSeconds = Micros.toSeconds(microsSince(startNanos));
        figures.add("quotes a second", quotes / elapsedSeconds);
        figures.add("a tick, which prices the chain and hedges the book, ms", tickNanos / 1e6 / seconds);
        figures.add("the longest tick of a minute, ms", longestTickNanos / 1e6);
        figures.add("results, MB a second", bytesPublished / 1e6 / elapsedSeconds);
        if (seconds >= 60
                && (published.containsKey(Reject.class)
                        || !published.keySet().containsAll(List.of(Surface.class, Portfolio.class))
                        || published.getOrDefault(OptionPrice.class, 0L) < 0.9 * seconds * deltas.length)) {
            throw new IllegalStateException("the desk did not work as it should, and published " + published);
        }
    }

    private static long microsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1000;
    }

    private void sendQuotes(long timeMicros) {
        List<OptionQuote> batch = new ArrayList<>(QUOTES_IN_BATCH);
        for (int i = 0; i < QUOTES_IN_BATCH; i++) {
            batch.add(quote(random.nextInt(deltas.length), timeMicros));
        }
        send(new OptionQuote.Batch(batch));
    }

    /** The recorded quote, moved with the spot by its delta. */
    private OptionQuote quote(int index, long timeMicros) {
        RealChain.Listed listed = chain.options().get(index);
        double move = deltas[index] * (spot - chain.spot());
        return new OptionQuote(
                listed.contract().id(), timeMicros, listed.bid() > 0 ? listed.bid() + move : 0, listed.ask() + move);
    }

    private void send(Incoming input) {
        engine.accept(input);
        state.save(SYMBOL, engine.stages());
    }

    private void publish(Publication output) {
        bytesPublished += codec.encode(output).length;
        published.merge(output.getClass(), 1L, Long::sum);
        if (output instanceof OptionPrice price && price.spot() == chain.spot()) {
            firstDeltas.put(price.contractId(), price.delta());
        }
    }
}
