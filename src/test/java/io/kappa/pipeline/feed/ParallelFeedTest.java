package io.kappa.pipeline.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.engine.Observation;
import io.kappa.pipeline.fields.RejectReason;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The expected results are those of a {@link DirectFeed}, which one thread gives. */
class ParallelFeedTest {
    private static final long START_MICROS = Micros.of(Instant.parse("2026-03-02T14:30:00Z"));
    private static final Instant EXPIRY = Instant.parse("2026-04-17T20:00:00Z");
    private static final Settings SETTINGS = Settings.of("starting-sigma=25%");

    @Test
    void anyNumberOfThreadsGivesTheSameResultsInTheSameOrder() {
        List<Object> alone = results(1, ParallelFeedTest::playMarket);

        assertThat(alone)
                .hasAtLeastOneElementOfType(Reject.class)
                .hasAtLeastOneElementOfType(HedgeSignal.class)
                .hasAtLeastOneElementOfType(Observation.class);
        for (int threads : new int[] {2, 7}) {
            List<Object> shared = results(threads, ParallelFeedTest::playMarket);
            assertThat(shared.size()).isEqualTo(alone.size());
            IntStream.range(0, alone.size())
                    .forEach(i -> assertThat(shared.get(i)).isEqualTo(alone.get(i)));
        }
    }

    @Test
    void outliningTheBookChangesNothingThatASummaryReads() {
        List<Object> whole = new ArrayList<>();
        List<Object> outlined = new ArrayList<>();
        EngineFactory engines = EngineFactory.of(SETTINGS::instrument);

        playMarket(ParallelFeed.of(engines, output -> whole.add(outline(output)), seen -> {}, 1));
        playMarket(ParallelFeed.of(engines.outliningBook(), output -> outlined.add(outline(output)), seen -> {}, 1));

        assertThat(outlined.equals(whole)).isTrue();
    }

    private static Object outline(Publication output) {
        return output instanceof BookEntry entry
                ? Arrays.asList(
                        entry.key(),
                        entry.state(),
                        entry.stale(),
                        entry.warnings(),
                        entry.time(),
                        entry.price(),
                        entry.source(),
                        entry.edge())
                : output;
    }

    /** Each step alone gives more results than may wait. */
    @Test
    void largeChainsDoNotStopEachOther() {
        long[] prices = {0};
        Feed feed = ParallelFeed.of(
                EngineFactory.of(SETTINGS::instrument),
                output -> prices[0] += output instanceof OptionPrice ? 1 : 0,
                seen -> {},
                3);
        Playback playback = new Playback(feed, symbol -> 20);
        List<String> symbols = List.of("A", "B", "C");
        symbols.forEach(symbol -> playback.contracts(chain(symbol, 500)));
        for (int second = 0; second < 40; second++) {
            for (String symbol : symbols) {
                playback.tick(symbol, START_MICROS + second * Micros.PER_SECOND, 100);
            }
        }
        playback.end(SETTINGS::instrument);
        feed.barrier();

        assertThat(prices[0]).isEqualTo(3 * 500 * 40);
    }

    @Test
    void anEnginesFailureComesAfterAllThatWentBeforeIt() {
        List<Publication> alone = resultsBeforeFailure(1);

        assertThat(alone).hasSizeGreaterThan(1000);
        assertThat(resultsBeforeFailure(4).equals(alone)).isTrue();
    }

    @Test
    void runningOutOfMemoryInAnyThreadEndsTheRun() {
        EngineFactory engines = (symbol, outputs) -> new Engine(symbol, SETTINGS.instrument(symbol), output -> {
            throw new OutOfMemoryError("pretended");
        });
        Feed feed = ParallelFeed.of(engines, output -> {}, seen -> {}, 3);

        assertThatThrownBy(() -> {
                    playMarket(feed);
                    feed.barrier();
                })
                .isInstanceOf(OutOfMemoryError.class);
    }

    /** One symbol's calendar breaks down after half an hour. */
    private static List<Publication> resultsBeforeFailure(int threads) {
        InstrumentSettings sound = SETTINGS.instrument("S3");
        InvocationHandler failing = (proxy, method, arguments) -> {
            if (method.getName().matches("tradingMicrosAt|tradingSecondsBetween")
                    && (long) arguments[0] >= START_MICROS + 30 * Micros.PER_MINUTE) {
                throw new IllegalStateException("broken");
            }
            return method.invoke(sound.calendar(), arguments);
        };
        TradingCalendar calendar = (TradingCalendar) Proxy.newProxyInstance(
                TradingCalendar.class.getClassLoader(), new Class<?>[] {TradingCalendar.class}, failing);
        InstrumentSettings broken = new InstrumentSettings(calendar, sound.calibration(), sound.pricing());
        List<Publication> results = new ArrayList<>();
        Feed feed = ParallelFeed.of(
                EngineFactory.of(symbol -> symbol.equals("S3") ? broken : sound), results::add, seen -> {}, threads);

        assertThatThrownBy(() -> {
                    playMarket(feed);
                    feed.barrier();
                })
                .hasMessage("broken");
        return results;
    }

    private static Feed feed(int threads, List<Object> results) {
        return ParallelFeed.of(
                EngineFactory.of(SETTINGS::instrument),
                results::add,
                // A curve is equal only to itself.
                seen -> results.add(new Observation(
                        seen.symbol(), seen.timeMicros(), seen.spot(), seen.spotMicros(), null, null, null)),
                threads);
    }

    private static List<Object> results(int threads, Consumer<Feed> play) {
        List<Object> results = new ArrayList<>();
        Feed feed = feed(threads, results);
        play.accept(feed);
        feed.barrier();
        return results;
    }

    /** Forty minutes of five symbols, with a split, quotes, and ticks that come late or twice. */
    private static void playMarket(Feed feed) {
        Random random = new Random(31);
        long splitMicros = START_MICROS + 20 * Micros.PER_MINUTE;
        Playback playback = new Playback(feed, symbol -> 50);
        playback.actions(Map.of("S1", List.of(new InstrumentAction(InstrumentAction.Type.SPLIT, splitMicros, 2))));
        playback.contracts(chain("S0", 2));
        playback.contracts(chain("S1", 2));
        double[] spots = {100, 100, 100, 100, 100};
        for (int step = 0; step < 24_000; step++) {
            int index = random.nextInt(spots.length);
            String symbol = "S" + index;
            long timeMicros = START_MICROS + step * 100_000L;
            spots[index] *= 1 + 1e-4 * random.nextGaussian();
            double spot = spots[index] / (index == 1 && timeMicros >= splitMicros ? 2 : 1);
            playback.tick(symbol, timeMicros, spot);
            switch (random.nextInt(100)) {
                case 0 -> playback.tick(symbol, timeMicros, spot);
                case 1 -> playback.tick(symbol, timeMicros - Micros.PER_MINUTE, spot);
                case 2, 3, 4 -> playback.inOrder(symbol, new OptionQuote(symbol + "-1", timeMicros, 3.0, 3.2));
                default -> {}
            }
            if (step == 15_000) {
                feed.reject(RejectReason.BAD_ROW.reject("a bad row", null));
                playback.confirmedTick(symbol, timeMicros + 1, 1.2 * spot);
            }
        }
        playback.end(SETTINGS::instrument);
    }

    private static List<Contract> chain(String symbol, int size) {
        return IntStream.range(0, size)
                .mapToObj(i -> Contract.of(symbol + "-" + i, symbol, OptionType.CALL, 100 + i / 10.0, EXPIRY)
                        .withPosition(i == 0 ? -10 : 0))
                .toList();
    }
}
