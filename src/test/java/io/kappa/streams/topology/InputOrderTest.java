package io.kappa.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.streams.Topic;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kafka Streams hands the two topics over in any order, and the symbol's output is that of the brokers' order. */
class InputOrderTest {
    private static final String STARTING = "starting-sigma=30%";
    private static final Instant TEN = Instant.parse("2026-03-02T15:00:00Z");

    /** Two symbols that belong in partition 0 of 2, and one that does not. */
    private static final String HOME = symbolsOf(0).get(0);

    private static final String NEIGHBOUR = symbolsOf(0).get(1);
    private static final String STRANGER = symbolsOf(1).get(0);

    private static List<String> symbolsOf(int partition) {
        return IntStream.range(0, 20)
                .mapToObj(number -> "S" + number)
                .filter(symbol -> RecordAdmission.homePartition(symbol.getBytes(UTF_8), 2) == partition)
                .toList();
    }

    private static Contract call(String symbol, double strike) {
        return Contract.of("C", symbol, OptionType.CALL, strike, Instant.parse("2026-12-18T21:00:00Z"));
    }

    private static Ticks tick(int second) {
        return Ticks.of(Micros.of(TEN.plusSeconds(second)), 100);
    }

    private static byte[] encode(Driver kappa, String symbol, Input input) {
        return input instanceof ContractChange change
                ? kappa.codec.encode(change)
                : kappa.codec.encode(symbol, (Ticks) input);
    }

    private static void append(
            Driver kappa, int partition, long millis, String symbol, Input input, Header... headers) {
        Topic topic = input instanceof ContractChange ? Topic.CONTRACTS : Topic.TICKS;
        kappa.append(topic, partition, millis, symbol, encode(kappa, symbol, input), headers);
    }

    private static Header firstTakenAt(long millis) {
        return new RecordHeader(
                InputHeaders.FIRST_TIMESTAMP_HEADER, Long.toString(millis).getBytes(UTF_8));
    }

    /** A symbol with a spot, and a call struck at 100. */
    private static Driver ticking(int partitions) {
        Driver kappa = new Driver(partitions, Driver.ROOMY, STARTING);
        kappa.send(call(HOME, 100));
        IntStream.range(-3, 0).forEach(second -> kappa.send(HOME, tick(second)));
        kappa.passChecks(3);
        kappa.read(Topic.PRICES);
        return kappa;
    }

    /** Each price since the last call, as its strike and its tick's second. */
    private static List<String> prices(Driver kappa) {
        return kappa.read(Topic.PRICES).stream()
                .map(OptionPrice.class::cast)
                .map(price -> Math.round(price.strike()) + "@"
                        + Duration.between(TEN, price.spotTime()).toSeconds())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void anyPaceOfTheTwoSourcesWithOutagesAndRestartsGivesTheDirectEnginesOutput(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Publication> expected = new ArrayList<>();
        DirectFeed direct = new DirectFeed(Settings.of(STARTING)::instrument, expected::add);
        try (Driver kappa = new Driver(1 + seed % 2, Driver.ROOMY, STARTING)) {
            for (int step = 0; step < 200; step++) {
                String symbol = random.nextBoolean() ? HOME : NEIGHBOUR;
                Input input = random.nextInt(4) == 0 ? call(symbol, 90 + step / 10.0) : tick(step);
                direct.send(symbol, input);
                append(kappa, 0, 1_000 + step, symbol, input);
                switch (random.nextInt(40)) {
                    case 0, 1, 2, 3 -> kappa.deliver(Topic.TICKS, random.nextInt(12));
                    case 4, 5, 6 -> kappa.deliver(Topic.CONTRACTS, random.nextInt(8));
                    case 7, 8 -> kappa.passChecks(1);
                    case 9 -> kappa.log.isAway = !kappa.log.isAway;
                    case 10 -> kappa.restart();
                    default -> {}
                }
            }
            kappa.log.isAway = false;
            Topic.INPUTS.forEach(kappa::deliver);
            kappa.passChecks(5);

            List<Publication> prices = kappa.read(Topic.PRICES);
            for (String symbol : List.of(HOME, NEIGHBOUR)) {
                assertThat(pricesOf(symbol, prices)).hasSizeGreaterThan(50).isEqualTo(pricesOf(symbol, expected));
            }
            assertThat(kappa.inHand.backlog()).isZero();
            assertThat(kappa.storedKeys(InstrumentStores.PARTS))
                    .filteredOn(key -> key.startsWith("\t"))
                    .containsExactly("\tmarks");
        }
    }

    private static List<Publication> pricesOf(String symbol, List<Publication> outputs) {
        return outputs.stream()
                .filter(output -> output instanceof OptionPrice price
                        && price.underlying().equals(symbol))
                .toList();
    }

    @Test
    void aContractGoesBeforeATickOfTheSameMillisecond() {
        try (Driver kappa = ticking(1)) {
            append(kappa, 0, 5, HOME, tick(0));
            append(kappa, 0, 6, HOME, tick(1));
            append(kappa, 0, 6, HOME, call(HOME, 101));

            kappa.deliver(Topic.TICKS);

            assertThat(prices(kappa)).containsExactly("100@0", "101@0", "101@1");
        }
    }

    @Test
    void aTickThatCameAfterAContractWasSeenFollowsItWhateverItsTimestamp() {
        try (Driver kappa = ticking(2)) {
            append(kappa, 1, 1, STRANGER, tick(0)); // The contract waits for the other partition.
            append(kappa, 0, 9_000, HOME, call(HOME, 101));
            kappa.deliver(Topic.CONTRACTS);
            assertThat(prices(kappa)).isEmpty();

            append(kappa, 0, 5, HOME, tick(0));
            kappa.deliver(Topic.TICKS);

            assertThat(prices(kappa)).containsExactly("101@-1", "101@0");
        }
    }

    @Test
    void aContractWaitsForAnOlderTickThatHasYetToBePassedOn() {
        try (Driver kappa = ticking(2)) {
            append(kappa, 1, 5, HOME, tick(0));
            append(kappa, 0, 6, HOME, call(HOME, 101));
            append(kappa, 0, 7, NEIGHBOUR, tick(0));
            Topic.INPUTS.forEach(kappa::deliver);
            kappa.passChecks(10);
            append(kappa, 0, 8, HOME, tick(0), firstTakenAt(5));
            kappa.log.of(Topic.TICKS, 1).committed = 1;
            kappa.passChecks(10);
            assertThat(prices(kappa)).isEmpty();

            kappa.deliver(Topic.TICKS);
            kappa.passChecks(1);

            assertThat(prices(kappa)).containsExactly("100@0", "101@0");
        }
    }

    @Test
    void aTickWaitsForAnOlderContractThatHasYetToBePassedOn() {
        try (Driver kappa = ticking(2)) {
            append(kappa, 1, 5, HOME, call(HOME, 101));
            append(kappa, 0, 6, HOME, tick(0));
            kappa.deliver(Topic.TICKS);
            kappa.passChecks(2);
            assertThat(prices(kappa)).isEmpty();
            assertThat(kappa.inHand.ticksBlockedFor()).isPositive();

            append(kappa, 0, 7, HOME, call(HOME, 101), firstTakenAt(5));
            kappa.log.of(Topic.CONTRACTS, 1).committed = 1;
            kappa.passChecks(1);

            assertThat(prices(kappa)).containsExactly("101@-1", "101@0");
            assertThat(kappa.inHand.ticksBlockedFor()).isZero();
        }
    }

    @Test
    void aContractThatWaitsLongAsksADistantClusterSeldom() {
        try (Driver kappa = ticking(2)) {
            kappa.log.roundTrip = Duration.ofMillis(50);
            append(kappa, 1, 5, STRANGER, tick(0));
            append(kappa, 0, 6, HOME, call(HOME, 101));
            kappa.deliver(Topic.CONTRACTS);
            kappa.log.askedForCommitted = 0;

            kappa.passChecks(100);

            // Of those five seconds, the answers took a tenth.
            assertThat(kappa.log.askedForCommitted).isEqualTo(10);
            kappa.log.of(Topic.TICKS, 1).committed = 1;
            kappa.passChecks(10);
            assertThat(prices(kappa)).containsExactly("101@-1");
        }
    }

    @Test
    void markersAtTheEndOfEitherTopicHoldNothingUp() {
        try (Driver kappa = ticking(2)) {
            append(kappa, 0, 5, HOME, call(HOME, 101));
            Topic.INPUTS.forEach(topic -> List.of(0, 1)
                    .forEach(number -> kappa.log.of(topic, number).records.add(null)));

            kappa.deliver(Topic.CONTRACTS);
            kappa.passChecks(10);

            assertThat(prices(kappa)).containsExactly("101@-1");
        }
    }

    @Test
    void ticksThatWaitForAnOpenTransactionMakeTheBookStaleAndAreBounded() {
        try (Driver kappa = ticking(1)) {
            kappa.log.of(Topic.CONTRACTS, 0).openFrom = 1;
            append(kappa, 0, 5, HOME, call(HOME, 101));
            kappa.send(HOME, tick(0));

            kappa.driver.advanceWallClockTime(Duration.ofHours(1));

            assertThat(prices(kappa)).isEmpty();
            assertThat(kappa.read(Topic.BOOK)).last().hasFieldOrPropertyWithValue("stale", true);
            byte[] large = new byte[16 << 20];
            assertThatThrownBy(() -> IntStream.range(0, 5).forEach(unused -> kappa.send(Topic.TICKS, HOME, large)))
                    .rootCause()
                    .hasMessageContaining("transaction open");
        }
    }

    @Test
    void contractsBeyondTheRoomForThemStayOnTheTopicAndStillKeepTheirPlace() {
        try (Driver kappa = ticking(2)) {
            int fillers = 300;
            byte[] filler = new byte[(int) WaitingContracts.MAX_BYTES / 90];
            append(kappa, 0, 1, HOME, tick(0));
            IntStream.range(0, fillers).forEach(unused -> kappa.append(Topic.CONTRACTS, 0, 2, NEIGHBOUR, filler));
            append(kappa, 0, 3, HOME, call(HOME, 101));
            append(kappa, 0, 4, HOME, tick(1));

            kappa.deliver(Topic.CONTRACTS);
            assertThat(kappa.inHand.backlog()).isLessThan(fillers / 2);
            kappa.deliver(Topic.TICKS);

            assertThat(prices(kappa)).containsExactly("100@0", "101@0", "101@1");
            kappa.passChecks(2);
            assertThat(kappa.rejects())
                    .extracting(Reject::offset)
                    .hasSize(fillers)
                    .doesNotHaveDuplicates();
        }
    }

    /** It has contracts and strays among its ticks, and its marks lack the offset of the next contract to fetch. */
    @Test
    void theBacklogOfTheSecondReleaseIsWorkedOffOnce() {
        try (Driver kappa = ticking(2)) {
            List<Input> backlog = List.of(tick(0), call(HOME, 101), tick(1), tick(2));
            KeyValueStore<String, byte[]> parts = kappa.driver.getKeyValueStore(InstrumentStores.PARTS);
            for (int number = 0; number < backlog.size(); number++) {
                String symbol = number == 3 ? STRANGER : HOME;
                Input input = backlog.get(number);
                Topic topic = input instanceof Ticks ? Topic.TICKS : Topic.CONTRACTS;
                long offset = kappa.log.of(topic, 0).records.size();
                append(kappa, 0, number, symbol, input);
                kappa.skip(topic);
                parts.put(
                        "\tbacklog/" + number + "/00000000",
                        new InputRecord(
                                        topic,
                                        offset,
                                        number,
                                        false,
                                        symbol.getBytes(UTF_8),
                                        encode(kappa, symbol, input))
                                .toBytes());
            }
            ByteBuffer marks = ByteBuffer.allocate(49).put((byte) 1);
            List.of(6L, 2L)
                    .forEach(nextOffset -> marks.putLong(0).putLong(nextOffset).putLong(3));
            parts.put("\tmarks", marks.array());

            kappa.restart();
            kappa.passChecks(5);

            assertThat(prices(kappa)).containsExactly("100@0", "101@0", "101@1");
            assertThat(kappa.driver
                            .createOutputTopic("t.ticks", new StringDeserializer(), new ByteArrayDeserializer())
                            .readKeyValuesToMap())
                    .containsOnlyKeys(STRANGER);
            assertThat(kappa.inHand.backlog()).isZero();
        }
    }
}
