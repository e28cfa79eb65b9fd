package io.kappa.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.QuotedScenario;
import io.kappa.testing.Scenario;
import io.kappa.testing.SchemaFiles;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch of quotes does just what its quotes do when they are sent one by one. */
class QuoteBatchesTest {
    private static final String[] DESK = {"preset=desk", "starting-sigma=25%", "interval=5m"};
    private static final long TEN = Micros.of(Instant.parse("2026-03-02T15:00:00Z"));

    /** Sends to the topology, and restarts that after every seventh batch of quotes. */
    private static final class RestartingFeed implements Feed {
        private final Driver kappa;
        final List<Integer> batchSizes = new ArrayList<>();

        RestartingFeed(Driver kappa) {
            this.kappa = kappa;
        }

        @Override
        public void send(String symbol, Incoming input) {
            if (input instanceof ContractChange change) {
                kappa.send(change);
            } else {
                kappa.send(Topic.TICKS, symbol, kappa.codec.encode(new SymbolInput(symbol, input)));
            }
            if (input instanceof OptionQuote.Batch batch) {
                batchSizes.add(batch.quotes().size());
                if (batchSizes.size() % 7 == 0) {
                    kappa.restart();
                }
            }
        }

        @Override
        public void reject(Reject reject) {}

        @Override
        public void barrier() {}

        @Override
        public boolean wantsQuoteBatches() {
            return true;
        }
    }

    /** Has late, repeated and unknown quotes, with fills, a withdrawal and a split among them. */
    private static void playDay(int seed, Feed feed) {
        SplittableRandom random = new SplittableRandom(seed);
        Playback playback = new Playback(feed, symbol -> 5);
        List<Tick> ticks = Scenario.ticks("A", Duration.ofMinutes(1), 1).subList(0, 60);
        long splitMicros = ticks.get(45).timeMicros() + 7;
        playback.contracts(QuotedScenario.chain("A"));
        playback.inOrder("A", new InstrumentAction(InstrumentAction.Type.SPLIT, splitMicros, 2));
        List<OptionQuote> earlier = new ArrayList<>();
        for (Tick tick : ticks) {
            double units = tick.timeMicros() > splitMicros ? 2 : 1;
            playback.tick("A", tick.timeMicros(), tick.price() / units);
            for (OptionQuote old : random.nextInt(4) == 0 ? List.<OptionQuote>of() : QuotedScenario.quotesAfter(tick)) {
                OptionQuote quote = new OptionQuote(
                        old.contractId(),
                        old.timeMicros(),
                        old.bid() == null ? null : old.bid() / units,
                        old.ask() / units);
                earlier.add(quote);
                playback.inOrder("A", quote);
                switch (random.nextInt(60)) {
                    case 0, 1, 2 -> playback.inOrder("A", earlier.get(random.nextInt(earlier.size())));
                    case 3 -> playback.inOrder("A", new OptionQuote("unlisted", tick.timeMicros(), 1.0, 2.0));
                    case 4 -> playback.inOrder("A", QuotedScenario.fillAfter(tick, earlier.size()));
                    default -> {}
                }
                if (earlier.size() == 300) {
                    playback.contracts(List.of(new Withdrawal(quote.contractId(), "A", null)));
                }
            }
        }
        playback.end(Settings.of(DESK)::instrument);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void batchesAcrossRestartsGiveWhatSingleQuotesGiveWithNoBroker(int seed) {
        List<Publication> expected = new ArrayList<>();
        playDay(seed, new DirectFeed(Settings.of(DESK)::instrument, expected::add));

        try (Driver kappa = new Driver(1, Driver.ROOMY, DESK)) {
            RestartingFeed feed = new RestartingFeed(kappa);
            playDay(seed, feed);

            assertThat(feed.batchSizes).hasSizeGreaterThan(30);
            assertThat(expected).extracting(Topic::of).contains(Topic.SURFACES, Topic.ORDERS, Topic.REJECTS);
            for (Topic topic : Topic.OUTPUTS) {
                assertThat(kappa.read(topic).stream().map(QuoteBatchesTest::withoutOrigin))
                        .as(topic.toString())
                        .isEqualTo(expected.stream()
                                .filter(output -> Topic.of(output) == topic)
                                .map(QuoteBatchesTest::withoutOrigin)
                                .toList());
            }
        }
    }

    private static Object withoutOrigin(Publication output) {
        return output instanceof Reject reject ? reject.from("", null, null, null) : output;
    }

    @Test
    void aLongRunIsCutAndALoneQuoteIsNoBatch() {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            RestartingFeed feed = new RestartingFeed(kappa);
            Playback playback = new Playback(feed, symbol -> 1);
            IntStream.range(0, 1_001).forEach(i -> playback.inOrder("A", new OptionQuote("C", TEN + i, 1.0, 2.0)));
            playback.flush();

            assertThat(feed.batchSizes).containsExactly(500, 500);
            assertThat(kappa.log.of(Topic.TICKS, 0).records).hasSize(3);
            // Quotes alone make no instrument.
            assertThat(kappa.storedKeys(InstrumentStores.HEADS)).isEmpty();
        }
    }

    @Test
    void aBatchReadsTheSameThroughAvrosOwnDecoderAndInJson() throws IOException {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            SymbolInput batch = new SymbolInput(
                    "A",
                    new OptionQuote.Batch(
                            List.of(new OptionQuote("C", TEN, 1.5, null), new OptionQuote("P", TEN - 3, null, 2.5))));
            byte[] value = kappa.codec.encode(batch);
            GenericRecord avro = new BinaryMessageDecoder<GenericRecord>(GenericData.get(), SchemaFiles.of(Topic.TICKS))
                    .decode(value);

            assertThat(avro.get("optionQuotes").toString().replace('"', '\''))
                    .isEqualTo("[{'afterMicros': 0, 'contractId': 'C', 'bid': 1.5, 'ask': null},"
                            + " {'afterMicros': -3, 'contractId': 'P', 'bid': null, 'ask': 2.5}]");
            assertThat(kappa.codec.decodeTicks(value)).isEqualTo(batch);
            assertThat(kappa.codec.decodeTicks(
                            kappa.codec.toJson(Topic.TICKS, value).getBytes(UTF_8)))
                    .isEqualTo(batch);
        }
    }

    private static Driver withChain(EngineMaker engines) {
        Driver kappa = new Driver(1, Driver.ROOMY, engines, "starting-sigma=25%");
        QuotedScenario.chain("A").forEach(kappa::send);
        kappa.send("A", Ticks.confirmed(TEN, 100));
        return kappa;
    }

    /** The contracts that have a bid in the book after the next tick. */
    private static List<String> quotedIds(Driver kappa) {
        kappa.read(Topic.BOOK);
        kappa.send("A", Ticks.confirmed(TEN + 5_000_000, 100));
        return kappa.read(Topic.BOOK).stream()
                .map(BookEntry.class::cast)
                .filter(entry -> entry.bid() != null)
                .map(BookEntry::contractId)
                .distinct()
                .toList();
    }

    @Test
    void aBadQuoteIsRejectedAsItWouldBeAloneAndTheRestCount() {
        try (Driver kappa = withChain(Engine::new)) {
            kappa.sendJson(
                    Topic.TICKS, "A", "{'symbol':'A','time':" + TEN + ",'optionQuote':{'contractId':' ','bid':3}}");
            String alone = kappa.rejects().get(0).detail();

            kappa.sendJson(
                    Topic.TICKS,
                    "A",
                    "{'symbol':'A','time':" + TEN
                            + ",'optionQuotes':[{'contractId':'C96','bid':5},{'contractId':' ','bid':3},"
                            + "{'contractId':'C92','bid':9,'afterMicros':9e18},{'contractId':'P96','bid':2}]}");

            List<Reject> rejects = kappa.rejects();
            assertThat(rejects)
                    .extracting(Reject::reason, Reject::offset)
                    .containsExactly(tuple("UNDECODABLE", 2L), tuple("UNDECODABLE", 2L));
            assertThat(rejects.get(0).detail()).isEqualTo(alone);
            assertThat(rejects.get(1).detail()).contains("years 1900 and 2200");
            assertThat(quotedIds(kappa)).containsExactlyInAnyOrder("C96", "P96");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'optionQuotes':[]",
                "'optionQuotes':{'contractId':'C96','bid':5}",
                "'optionQuotes':[{'contractId':'C96','bid':5},7]",
                "'optionQuotes':[{'contractId':'C96','bid':5,'time':1772463601}]",
                "'optionQuotes':[{'contractId':'C96','bid':5},{'contractId':''}],'price':100",
                "'optionQuotes':[{'contractId':'C96','bid':5}],'confirmed':true"
            })
    void aRecordThatIsNoWholeBatchIsRejectedWhole(String fields) {
        try (Driver kappa = withChain(Engine::new)) {
            kappa.sendJson(Topic.TICKS, "A", "{'symbol':'A','time':" + TEN + "," + fields + "}");

            assertThat(kappa.rejects()).extracting(Reject::reason).containsExactly("UNDECODABLE");
            assertThat(quotedIds(kappa)).isEmpty();
        }
    }

    @Test
    void aQuoteThatTheEngineFailsOnIsLeftOutAlone() {
        EngineMaker failsToReject = (symbol, settings, outputs) -> new Engine(symbol, settings, output -> {
            if (output instanceof Reject) {
                throw new ArithmeticException("made to fail");
            }
            outputs.accept(output);
        });
        try (Driver kappa = withChain(failsToReject)) {
            List<OptionQuote> quotes = List.of("C96", "unlisted", "P96").stream()
                    .map(id -> new OptionQuote(id, TEN, 3.0, 3.1))
                    .toList();

            kappa.send(Topic.TICKS, "A", kappa.codec.encode(new SymbolInput("A", new OptionQuote.Batch(quotes))));

            assertThat(kappa.rejects())
                    .extracting(Reject::reason, reject -> reject.raw().remaining())
                    .containsExactly(
                            tuple("INSTRUMENT_FAILED", kappa.codec.encode(new SymbolInput("A", quotes.get(1))).length));
            assertThat(kappa.failures).isOne();
            assertThat(quotedIds(kappa)).containsExactlyInAnyOrder("C96", "P96");
        }
    }
}
