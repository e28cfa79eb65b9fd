package io.kappa.bench;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.config.Settings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.calibrate.CalibrateStage;
import io.kappa.pipeline.clean.Checkpoint;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.state.InstrumentState;
import io.kappa.pipeline.variance.VarianceStage;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.tickfile.TickConsumer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** kappa's own work, with no broker: one fit, and how the time grows with ticks, instruments and contracts. */
public final class EngineBenchmark {
    private static final int FITS = 10 * 390;
    private static final String EFFICIENT_FIT = "one fit of a full window, with its intervals, microseconds";
    private static final String RELATIVE_FIT = "the same with relative weights, microseconds";
    private static final Settings SETTINGS = Settings.of("starting-sigma=25%");

    private long bytesPublished;

    /** The instruments tick in turn within a group, and one group follows another. */
    private record Load(
            String name, int instruments, int ticksEach, int contractsEach, int quotesEachTick, int groups) {
        Load(String name, int instruments, int ticksEach, int contractsEach, int quotesEachTick) {
            this(name, instruments, ticksEach, contractsEach, quotesEachTick, 1);
        }

        String milliseconds() {
            return name + ", ms";
        }
    }

    private EngineBenchmark() {}

    public static void main(String[] args) {
        Load base = new Load("50 instruments, 2,000 ticks and 5 contracts each", 50, 2_000, 5, 0);
        Load quoted = new Load("the same with a quote for each tick", 50, 2_000, 5, 1);
        Load moreQuoted = new Load("ten times the quotes", 50, 2_000, 5, 10);
        List<Load> larger = List.of(
                new Load("ten times the ticks", 50, 20_000, 5, 0),
                new Load("ten times the instruments", 500, 2_000, 5, 0),
                // The same work and heap, but the state in use at any time fits the processor's cache as that of 50
                // does.
                new Load("those, fifty at a time", 500, 2_000, 5, 0, 10),
                new Load("ten times the contracts", 50, 2_000, 50, 0));
        Figures figures = new Figures();
        for (int run = 0; run <= 5; run++) {
            Figures kept = run == 0 ? new Figures() : figures;
            kept.add(EFFICIENT_FIT, fitMicroseconds("efficient"));
            kept.add(RELATIVE_FIT, fitMicroseconds("relative"));
            kept.add(base.milliseconds(), new EngineBenchmark().milliseconds(base));
            Stream.concat(larger.stream(), Stream.of(quoted, moreQuoted))
                    .forEach(load -> kept.add(load.milliseconds(), new EngineBenchmark().milliseconds(load)));
        }
        figures.print();
        figures.printRatio(EFFICIENT_FIT, RELATIVE_FIT);
        figures.printRatio(moreQuoted.milliseconds(), quoted.milliseconds());
        larger.forEach(load -> figures.printRatio(load.milliseconds(), base.milliseconds()));
    }

    /** The mean over ten sessions of a fit each minute, some of which need new weights. */
    private static double fitMicroseconds(String weights) {
        VarianceStage meter = new VarianceStage(SETTINGS.instrument("A"));
        CalibrateStage calibrate =
                new CalibrateStage("A", Settings.of("weights=" + weights).instrument("A"));
        long[] lastMicros = {0};
        SimulatedMarket market = new SimulatedMarket(1, Duration.ofSeconds(1));
        TickConsumer feed = (symbol, timeMicros, price) -> {
            meter.add(Ticks.of(timeMicros, price));
            lastMicros[0] = timeMicros;
        };
        market.play(5 * 23_400, feed);
        long nanos = 0;
        for (int i = 0; i < FITS; i++) {
            market.play(60, feed);
            Checkpoint checkpoint = new Checkpoint(lastMicros[0], null, null, 0, 0, Map.of());
            nanos -= System.nanoTime();
            CalibrationStatus status =
                    calibrate.fit(meter.measure(lastMicros[0]), checkpoint).status();
            nanos += System.nanoTime();
            if (status != CalibrationStatus.CORRELATED) {
                throw new IllegalStateException("the fit found no tau");
            }
        }
        return nanos / 1e3 / FITS;
    }

    /** Single ticks through the stages, with the state saved after each and every output encoded. */
    private double milliseconds(Load load) {
        List<Tick> ticks = new ArrayList<>();
        int groupSize = load.instruments() / load.groups();
        for (int group = 0; group < load.groups(); group++) {
            new SimulatedMarket(group * groupSize, groupSize, Duration.ofMillis(100), SimulatedMarket.FIRST_DAY)
                    .play(
                            load.ticksEach(),
                            (symbol, timeMicros, price) -> ticks.add(new Tick(symbol, timeMicros, price)));
        }
        InstrumentState state = new InstrumentState(new HeapStore());
        RecordCodec codec = new RecordCodec("bench", new SingleObjectFraming());
        Map<String, Engine> instruments = new HashMap<>();
        for (int i = 0; i < load.instruments(); i++) {
            String symbol = SimulatedMarket.symbol(i);
            Engine instrument = new Engine(
                    symbol, SETTINGS.instrument(symbol), output -> bytesPublished += codec.encode(output).length);
            SimulatedMarket.chain(symbol, load.contractsEach()).forEach(instrument::accept);
            instruments.put(symbol, instrument);
        }
        System.gc();
        long startNanos = System.nanoTime();
        for (Tick tick : ticks) {
            Engine instrument = instruments.get(tick.symbol());
            for (int quote = 0; quote < load.quotesEachTick(); quote++) {
                instrument.accept(new OptionQuote(
                        tick.symbol() + "-" + quote % load.contractsEach(), tick.timeMicros(), 12.0, 12.5));
            }
            instrument.accept(Ticks.of(tick.timeMicros(), tick.price()));
            state.save(tick.symbol(), instrument.stages());
        }
        if (bytesPublished < ticks.size()) {
            throw new IllegalStateException("no prices came out");
        }
        return (System.nanoTime() - startNanos) / 1e6;
    }
}
