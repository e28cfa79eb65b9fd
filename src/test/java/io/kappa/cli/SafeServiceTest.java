package io.kappa.cli;

import static io.kappa.testing.KappaProcess.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.Topic;
import io.kappa.testing.Scenario;
import io.kappa.text.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** Mistakes around the service, none of which may stall it or bring a false trade. */
class SafeServiceTest extends OnOneBroker {
    private static final String ALWAYS_OPEN = "calendar=24x7";

    /** The light ticks teach Kafka Streams to hand over many records between commits. */
    @Test
    void heavyBatchesAfterLightTicksAreCommittedThoughTogetherTheyOutlastATransaction() throws IOException {
        int contracts = 400;
        desk.startWorker(simpleWith("kafka.transaction.timeout.ms=2000", "book-interval=1h"));
        IntStream.range(0, contracts)
                .forEach(id -> desk.feed.send(
                        "HEAVY", Contract.of("C" + id, "HEAVY", OptionType.CALL, 90 + id / 20.0, EXPIRY)));
        desk.awaitProcessed();

        IntStream.range(0, 5_000).forEach(i -> desk.feed.send("LIGHT", ticks(TEN.plusSeconds(i), 1)));
        IntStream.range(0, 20).forEach(batch -> desk.feed.send("HEAVY", ticks(TEN.plusSeconds(100L * batch), 100)));
        desk.awaitProcessed();

        assertThat(desk.count(Topic.PRICES)).isEqualTo(2_000 * contracts);
    }

    @Test
    void publishBatchesQuotesOnlyOnceAWorkerKnowsTheirSchema() throws IOException {
        Path quotes = Files.writeString(folder.resolve("quotes.csv"), """
                time,underlying,type,strike,expiry,bid,ask
                2026-03-02T15:00:00Z,A,call,100,2026-12-18,10,10.2
                2026-03-02T15:00:00Z,A,put,100,2026-12-18,9,9.2
                """);
        desk.createTopics(1);
        try (Producer<String, byte[]> earlierWorker = producer(Map.of())) {
            byte[] schema = Files.readAllBytes(Path.of("src/test/resources/released/1.1.0/schemas/ticks.avsc"));
            var unused = earlierWorker.send(new ProducerRecord<>(desk.cluster.topic(Topic.SCHEMAS), "old", schema));
        }

        desk.kappa("publish", "--quotes", quotes);
        assertThat(desk.count(Topic.TICKS)).isEqualTo(2);
        desk.startWorker(SIMPLE);
        desk.kappa("publish", "--quotes", quotes);
        assertThat(desk.count(Topic.TICKS)).isEqualTo(2 + 1);
        desk.kappa("publish", "--quotes", quotes, "--batch-size=1");
        assertThat(desk.count(Topic.TICKS)).isEqualTo(2 + 1 + 2);
    }

    @Test
    void lostOffsetsRepeatNoTrade() throws IOException {
        desk.startWorker(SIMPLE);
        process("A", ticks(TEN, 5));
        process("A", sold("gone", "A", EXPIRY));
        process("A", new Withdrawal("gone", "A", null));
        desk.stopWorker();
        desk.loseOffsets();

        desk.startWorker(SIMPLE);
        process("A", sold("new", "A", EXPIRY));

        assertThat(signals()).containsExactly("gone OPEN", "gone UNWIND", "new OPEN");
        assertThat(desk.recordsSkipped).hasValue(3);
        assertThat(desk.read(Reject.class)).isEmpty();
    }

    @Test
    void aTopicThatWasMadeAnewIsReadFromItsStart() throws Exception {
        desk.startWorker(SIMPLE);
        process("A", ticks(TEN, 5));
        process("A", sold("first", "A", EXPIRY));
        desk.stopWorker();
        String contracts = desk.cluster.topic(Topic.CONTRACTS);
        desk.admin.deleteTopics(List.of(contracts)).all().get();
        await().until(() -> !desk.admin.listTopics().names().get().contains(contracts)
                && desk.topics.unprocessed(Map.of(new TopicPartition(contracts, 0), 1L)) == 1);

        desk.startWorker(SIMPLE);
        try (KafkaFeed feed = new KafkaFeed(desk.cluster)) {
            feed.send("A", sold("second", "A", EXPIRY));
            feed.flush();
        }
        desk.awaitProcessed();

        assertThat(signals()).containsExactly("first OPEN", "second OPEN");
        assertThat(desk.recordsSkipped).hasValue(0);
    }

    @Test
    void stateOfTheFirstReleaseTakesNewInputAndFillsTheBook() throws IOException {
        desk.startWorker(SIMPLE);
        process("OTHER", ticks(TEN, 1));
        desk.stopWorker();
        try (Producer<String, byte[]> producer = producer(Map.of())) {
            String changelog = desk.cluster.applicationId() + "-%s-changelog";
            // The first release stored no marks.
            var unused = producer.send(new ProducerRecord<>(changelog.formatted("heads"), "OTHER", null));
            unused = producer.send(new ProducerRecord<>(changelog.formatted("parts"), "\tmarks", null));
            for (String line : Files.readAllLines(Path.of("src/test/resources/released/1.0.0/state.txt"))) {
                String[] words = line.split(" ", 3);
                unused = producer.send(new ProducerRecord<>(
                        changelog.formatted(words[0]),
                        words[1],
                        Base64.getDecoder().decode(words[2])));
            }
        }

        desk.startWorker(SIMPLE);
        process("A", sold("new", "A", EXPIRY));

        assertThat(signals()).containsExactly("new OPEN");
        assertThat(desk.recordsSkipped).hasValue(0);
        patiently()
                .untilAsserted(() -> assertThat(desk.read(BookEntry.class))
                        .extracting(BookEntry::contractId)
                        .contains("long", "new"));
    }

    @Test
    void aWrongClockExpiresNothingAndMakesNoTickLate() throws IOException {
        Instant start = Instant.now().minusSeconds(60);
        desk.startWorker(simpleWith(ALWAYS_OPEN));
        process("A", sold("C", "A", start.plus(Duration.ofDays(10))));
        process("A", ticks(start, 10));

        process("A", ticks(start.plus(Duration.ofDays(365)), 20));
        process("A", new Clock(Micros.of(start.plus(Duration.ofDays(30)))));
        process("A", ticks(start.plusSeconds(10), 10));

        assertThat(signals()).containsExactly("C OPEN");
        assertThat(desk.read(Reject.class))
                .hasSize(21)
                .allMatch(reject -> reject.reason().equals("FUTURE_TIME"));
        assertThat(desk.read(OptionPrice.class)).hasSize(20);
    }

    @Test
    void aSymbolMayRunAheadOfTodayUntilItIsReset() throws IOException {
        Instant ahead = Instant.now().plus(Duration.ofDays(100));
        desk.startWorker(simpleWith(ALWAYS_OPEN));
        process("A", sold("C", "A", ahead.plus(Duration.ofDays(3_000))));
        process("A", ticks(ahead, 10));
        process("A", ticks(ahead.plus(Duration.ofDays(2)), 10));
        assertThat(desk.read(OptionPrice.class)).hasSize(20);

        desk.kappa("reset", "A");
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1);
        process("A", ticks(now, 3));

        assertThat(desk.read(Reject.class)).isEmpty();
        assertThat(desk.read(OptionPrice.class))
                .last()
                .extracting(OptionPrice::spotTime)
                .isEqualTo(now.plusSeconds(2));
        assertThat(signals()).containsExactly("C OPEN");
    }

    @Test
    void historyWarmsATickingSymbolUpAndTradesNothing() throws IOException {
        Instant monday = TEN.plus(Duration.ofDays(7));
        Path history = Files.writeString(
                folder.resolve("history.csv"), Scenario.csv(Scenario.ticks("A", Duration.ofSeconds(30), 5)));
        desk.startWorker("partitions=1");
        process("A", sold("C", "A", EXPIRY));
        process("A", ticks(monday, 70));

        desk.kappa("publish", "--history", history);
        desk.awaitProcessed();
        process("A", ticks(monday.plusSeconds(70), 60));

        assertThat(desk.read(Reject.class)).isEmpty();
        assertThat(desk.read(OptionPrice.class))
                .isNotEmpty()
                .allMatch(price -> price.time().isAfter(monday));
        assertThat(desk.read(HedgeSignal.class))
                .isNotEmpty()
                .allMatch(signal -> signal.time().isAfter(monday));
        // Five sessions of the scenario, whose sigma is 1e-4, fix it to about 5%.
        assertThat(desk.read(Calibration.class))
                .allMatch(fit -> !fit.time().isBefore(monday))
                .last()
                .satisfies(fit -> assertThat(fit.sigmaPerSqrtSecond()).isCloseTo(1e-4, withinPercentage(15)));
        assertThat(desk.kappa("publish", history).err()).contains("--history");
    }

    @Test
    void aFileThatEndsJustBeforeTheCloseBringsItsLastCalibration() throws IOException {
        Instant close = Instant.parse("2026-03-02T21:00:00Z");
        List<Tick> ticks = IntStream.rangeClosed(-200, -1)
                .mapToObj(second -> new Tick("A", Micros.of(close.plusSeconds(second)), 100 + 0.01 * (second % 2)))
                .toList();
        desk.startWorker(SIMPLE);

        desk.kappa("publish", Files.writeString(folder.resolve("ticks.csv"), Scenario.csv(ticks)));
        desk.awaitProcessed();

        assertThat(desk.read(Calibration.class))
                .last()
                .extracting(Calibration::time)
                .isEqualTo(close);
    }

    @Test
    void fillsAcrossARestartLeaveThePortfolioAndOrdersOfADirectReplay() throws IOException {
        String[] settings = simpleWith("hedging=book", ALWAYS_OPEN, "outage=1d", "order-fills=reported");
        Path export = Files.writeString(folder.resolve("export.csv"), "Symbol,Quantity\nA 18DEC26 100 C,-10\nA,200\n");
        // Ten minutes apart, so that the wall clock never finds the feed silent.
        Path ticks = Files.writeString(
                folder.resolve("ticks.csv"),
                IntStream.range(0, 6)
                        .mapToObj(i -> "A," + TEN.plusSeconds(600L * i) + ",100.0" + i + "\n")
                        .collect(Collectors.joining("", "symbol,time,price\n", "")));
        String first = """
                time,id,contractId,quantity,price,fee
                2026-03-02T15:50:01Z,E1,A     261218C00100000,2,10.5,1.3
                2026-03-02T15:50:02Z,E2,,50,100.06,
                2026-03-02T15:50:03Z,E3,,70,100.06,
                """;
        Path fills = Files.writeString(folder.resolve("fills.csv"), first);
        Path all = Files.writeString(
                folder.resolve("all.csv"),
                first + "2026-03-02T15:50:02Z,E2,,60,100.07,0.5\n2026-03-02T15:50:03Z,E3,,0,0,\n");
        Path direct = folder.resolve("direct");
        DirectReplay.succeed(
                "replay",
                ticks,
                "--contracts",
                export,
                "--fills",
                all,
                "--direct",
                "--out",
                direct,
                "--calendar=24x7",
                "--set=outage=1d",
                "--starting-sigma=30%",
                "--hedging=book",
                "--order-fills=reported");

        desk.startWorker(settings);
        desk.kappa("publish", ticks, "--contracts", export, "--calendar=24x7");
        desk.kappa("publish", "--fills", fills, "--calendar=24x7");
        desk.awaitProcessed();
        desk.stopWorker();
        desk.kappa("publish", "--fills", fills, "--contracts", export, "--calendar=24x7");
        try (Producer<String, byte[]> producer = producer(Map.of())) {
            for (String rest : List.of(
                    "02Z','tradeFill':{'id':'E2','quantity':60,'price':100.07,'fee':0.5}}",
                    "03Z','tradeFill':{'id':'E3','quantity':0}}")) {
                byte[] json = ("{'symbol':'A','time':'2026-03-02T15:50:" + rest)
                        .replace('\'', '"')
                        .getBytes(StandardCharsets.UTF_8);
                var unused = producer.send(new ProducerRecord<>(desk.cluster.topic(Topic.TICKS), "A", json));
            }
        }
        desk.startWorker(settings);
        desk.awaitProcessed();

        assertThat(desk.read(Reject.class)).isEmpty();
        assertThat(desk.read(Portfolio.class)).last().satisfies(held -> {
            assertThat(held.shares()).isEqualTo(200 + 60);
            assertThat(held.holdings()).extracting(Portfolio.Holding::quantity).containsExactly(-10.0 + 2);
            assertThat(Files.readAllLines(direct.resolve("portfolios.jsonl")))
                    .last()
                    .isEqualTo(Json.write(held));
        });
        assertThat(desk.read(Orders.class)).last().satisfies(orders -> {
            assertThat(orders.legs()).isNotEmpty();
            assertThat(Files.readAllLines(direct.resolve("orders.jsonl")))
                    .last()
                    .isEqualTo(Json.write(orders));
        });
    }
}
