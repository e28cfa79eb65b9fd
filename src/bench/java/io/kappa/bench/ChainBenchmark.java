package io.kappa.bench;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The engine on one large chain: a tick within a minute, and a minute's first tick, which solves the lattices anew. */
public final class ChainBenchmark {
    private static final long START_MICROS = Micros.of(Instant.parse("2026-03-02T15:00:00Z"));
    private static final int[] DAYS_TO_EXPIRY = {4, 11, 18, 25, 32, 39, 46, 109, 200, 291, 382, 690};

    private final Engine engine;
    private final List<Contract> chain = new ArrayList<>();
    private final List<OptionQuote> quotes = new ArrayList<>();
    private long timeMicros = START_MICROS;
    private double prices;

    private ChainBenchmark(int contracts, ExerciseStyle style, boolean hasDividends, String volatility) {
        this(contracts, style, hasDividends, volatility, "book-interval=1min");
    }

    private ChainBenchmark(
            int contracts, ExerciseStyle style, boolean hasDividends, String volatility, String otherSetting) {
        engine = new Engine(
                "A",
                Settings.of(
                                "starting-sigma=25%",
                                "conflation=0s", "book-interval=1min", otherSetting, "volatility=" + volatility)
                        .instrument("A"),
                output -> prices += output instanceof OptionPrice price ? price.price() : 0);
        for (int quarter = 0; hasDividends && quarter < 8; quarter++) {
            engine.accept(new InstrumentAction(
                    InstrumentAction.Type.DIVIDEND, START_MICROS + Micros.of(Duration.ofDays(14 + 91 * quarter)), 0.6));
        }
        for (int i = 0; i < contracts; i++) {
            int days = DAYS_TO_EXPIRY[i / 2 % DAYS_TO_EXPIRY.length];
            double deviations = 6.0 * i / contracts - 3;
            Contract contract = new Contract(
                            "C" + i,
                            "A",
                            i % 2 == 0 ? OptionType.CALL : OptionType.PUT,
                            100 * Math.exp(deviations * 0.25 * Math.sqrt(days / 365.0)),
                            Micros.toInstant(START_MICROS).plus(Duration.ofDays(days)),
                            0.04,
                            hasDividends ? 0 : 0.02,
                            0,
                            null,
                            null,
                            null)
                    .withStyle(style);
            engine.accept(contract);
            chain.add(contract);
            double years = days / 365.0;
            double mid = new ExpiryPricer(
                            new ModelParameters(0.28 - 0.03 * deviations, 0), new Expiry(years, years, 0, 0))
                    .price(contract.type(), 100, contract.strike());
            if (volatility.equals("market")) {
                quotes.add(new OptionQuote(contract.id(), START_MICROS, 0.99 * mid, 1.01 * mid));
            }
        }
    }

    public static void main(String[] args) {
        Figures figures = new Figures();
        String european = figures.time(
                "a tick on 1,000 European options, ms",
                new ChainBenchmark(1000, ExerciseStyle.EUROPEAN, false, "constant")::tick);
        String fat = figures.time(
                "the same with fat tails, ms",
                new ChainBenchmark(1000, ExerciseStyle.EUROPEAN, false, "constant", "tails=fat")::tick);
        String american = figures.time(
                "a tick on 1,000 American options, ms",
                new ChainBenchmark(1000, ExerciseStyle.AMERICAN, false, "constant")::tick);
        String paying = figures.time(
                "the same with dividends, ms",
                new ChainBenchmark(1000, ExerciseStyle.AMERICAN, true, "constant")::tick);
        String noDividends = figures.time(
                "a new minute on 2,192 American options, ms",
                new ChainBenchmark(2192, ExerciseStyle.AMERICAN, false, "constant")::minute);
        figures.time(
                "the same with each quoted, and priced at its quote, ms",
                new ChainBenchmark(2192, ExerciseStyle.AMERICAN, false, "market")::minute);
        String dividends = figures.time(
                "a new minute on 2,192 with eight cash dividends, ms",
                new ChainBenchmark(2192, ExerciseStyle.AMERICAN, true, "constant")::minute);
        String shared = figures.time(
                "the same with shared lattices, as under preset=desk, ms",
                new ChainBenchmark(2192, ExerciseStyle.AMERICAN, true, "constant", "shared-lattices=true")::minute);
        ChainBenchmark quoted = new ChainBenchmark(1000, ExerciseStyle.EUROPEAN, false, "market", "book-interval=0s");
        quoted.quotes.forEach(quoted.engine::accept);
        String round =
                figures.time("a tick on 1,000 quoted options, each with its entry in the book, ms", quoted::tick);
        String again = figures.time("sending those contracts again, ms", quoted::sendAgain);
        figures.print();
        figures.printRatio(again, round);
        figures.printRatio(european, fat);
        figures.printRatio(european, american);
        figures.printRatio(european, paying);
        figures.printRatio(dividends, noDividends);
        figures.printRatio(shared, noDividends);
    }

    private double sendAgain() {
        chain.forEach(engine::accept);
        return prices;
    }

    private double tick() {
        timeMicros++;
        engine.accept(Ticks.of(timeMicros, 100 + 0.01 * (timeMicros % 7)));
        return prices;
    }

    /** A price that stands still gives no fit, so sigma stays. Each minute has new lattices all the same. */
    private double minute() {
        timeMicros += Micros.PER_MINUTE;
        if (timeMicros > START_MICROS + 300 * Micros.PER_MINUTE) {
            timeMicros = START_MICROS;
            engine.accept(new Reset(timeMicros));
        }
        quotes.forEach(
                quote -> engine.accept(new OptionQuote(quote.contractId(), timeMicros, quote.bid(), quote.ask())));
        engine.accept(Ticks.of(timeMicros, 100));
        return prices;
    }
}
