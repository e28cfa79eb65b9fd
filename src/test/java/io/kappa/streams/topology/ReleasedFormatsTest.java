package io.kappa.streams.topology;

import static org.apache.avro.SchemaCompatibility.checkReaderWriterCompatibility;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.calendar.Micros;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.testing.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.SchemaStore;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's code against what each release stored. {@link ReleaseSample} wrote the samples. */
@ParameterizedClass
@MethodSource("releases")
record ReleasedFormatsTest(Path release) {
    private static final RecordCodec CODEC = new RecordCodec("t", new SingleObjectFraming());

    static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(ReleaseSample.RELEASES)) {
            return folders.toList();
        }
    }

    @Test
    void schemasKeepEveryFieldAndReadEachOtherBothWays() throws IOException {
        for (Topic topic : released(Topic.TYPED)) {
            Schema released = schema(release, topic);
            Schema current = schema(Path.of(""), topic);

            assertThat(checkReaderWriterCompatibility(current, released)
                            .getResult()
                            .getIncompatibilities())
                    .isEmpty();
            // A released reader must refuse a new type of action, and not take it for one that it knows.
            assertThat(checkReaderWriterCompatibility(released, current)
                            .getResult()
                            .getIncompatibilities())
                    .filteredOn(found -> !found.getWriterFragment().toString().contains("\"ActionType\""))
                    .isEmpty();
            assertThat(released.getFields()).allMatch(field -> current.getField(field.name()) != null);
        }
    }

    /** Without a registry, a released reader refuses any fingerprint but the one that it was built with. */
    @Test
    void outputsCarryTheirReleasedFingerprints() throws IOException {
        for (Topic topic : released(Topic.OUTPUTS)) {
            byte[] rewritten =
                    CODEC.encode(CODEC.decodeOutput(topic, records(topic).get(0)));

            assertThat(SchemaNormalization.parsingFingerprint64(schema(Path.of(""), topic)))
                    .as("the fingerprint of %s", topic)
                    .isEqualTo(SchemaNormalization.parsingFingerprint64(schema(release, topic)));
            assertThat(rewritten).isEqualTo(records(topic).get(0));
        }
    }

    @Test
    void recordsReadAsAvroReadsThemWithTheReleasedSchema() throws IOException {
        for (Topic topic : released(Topic.TYPED)) {
            Schema released = schema(release, topic);
            SchemaStore.Cache earlier = new SchemaStore.Cache();
            if (Topic.INPUTS.contains(topic)) {
                for (Path other : releases()) {
                    earlier.addSchema(schema(other, topic));
                }
            }
            assertThat(records(topic)).isNotEmpty();
            for (byte[] value : records(topic)) {
                GenericRecord expected =
                        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), released, earlier).decode(value);
                JsonNode read = JsonLines.parse(CODEC.toJson(topic, value)).get(0);
                for (Schema.Field field : released.getFields()) {
                    assertSameValue(read.get(field.name()), expected.get(field.name()));
                }
            }
        }
    }

    @Test
    void stateCarriesOnItsCountsItsFitAndItsHedges() throws IOException {
        List<Publication> outputs = new ArrayList<>();
        Engine instrument = restore("A", outputs);
        records(Topic.HEDGES).forEach(value -> outputs.add(CODEC.decodeOutput(Topic.HEDGES, value)));
        Calibration before = (Calibration) CODEC.decodeOutput(
                Topic.CALIBRATIONS, records(Topic.CALIBRATIONS).get(0));

        instrument.accept(Ticks.of(Micros.of(before.time().plusSeconds(60)), before.spot()));
        instrument.accept(new Clock(Micros.of(Instant.parse("2026-04-01T00:00:00Z"))));

        Map<String, Double> held = new HashMap<>();
        List<String> endings = new ArrayList<>();
        Calibration after = before;
        for (Publication output : outputs) {
            if (output instanceof HedgeSignal signal) {
                held.merge(signal.contractId(), signal.tradeQuantity(), Double::sum);
                endings.add(signal.contractId() + " " + signal.reason());
            } else if (output instanceof Calibration calibration) {
                after = calibration;
            }
        }
        assertThat(after.ticksAccepted()).isEqualTo(ReleaseSample.TICKS + 1);
        assertThat(after.ticksDropped()).isEqualTo(Map.of("INVALID_PRICE", 1L, "BAD_PRINT", 1L));
        assertThat(after.sigma()).isCloseTo(before.sigma(), withinPercentage(5));
        assertThat(after.overnightVariance()).isEqualTo(before.overnightVariance());
        assertThat(endings).contains("long ADJUST", "gone UNWIND", "short EXPIRY", "long EXPIRY");
        assertThat(held.values()).allSatisfy(quantity -> assertThat(quantity).isCloseTo(0, within(1e-9)));
    }

    @Test
    void aDesksInputsMeanWhatTheyDid() throws IOException {
        if (hasDesk()) {
            List<Incoming> inputs = records(Topic.TICKS).stream()
                    .map(value -> CODEC.decodeTicks(value).input())
                    .toList();

            assertThat(inputs).containsAll(DeskSample.INPUTS).containsAll(DeskSample.FILLS);
            assertThat(inputs).anyMatch(input -> input instanceof Ticks ticks && ticks.isConfirmed());
        }
    }

    @Test
    void aDesksStateCarriesOnItsSurfaceItsLedgerAndItsOrders() throws IOException {
        if (!hasDesk()) {
            return;
        }
        List<Publication> outputs = new ArrayList<>();
        Engine desk = restore("D", outputs);
        Portfolio before = (Portfolio)
                CODEC.decodeOutput(Topic.PORTFOLIOS, records(Topic.PORTFOLIOS).get(1));
        Orders standing =
                (Orders) CODEC.decodeOutput(Topic.ORDERS, records(Topic.ORDERS).get(1));
        assertThat(desk.surface()).isPresent();

        DeskSample.FILLS.forEach(desk::accept);
        desk.accept(Ticks.confirmed(DeskSample.END_MICROS + Micros.PER_MINUTE, before.spot()));
        Portfolio soon = last(Portfolio.class, outputs);
        assertThat(soon.shares()).isEqualTo(300 - 200);
        assertThat(soon.holdings())
                .extracting(Portfolio.Holding::contractId, Portfolio.Holding::quantity)
                .containsExactlyInAnyOrder(tuple("C100", -10.0), tuple("P96", -4.0));
        // A minute's decay of 14 options is well under a dollar.
        assertThat(soon.gain()).isCloseTo(before.gain(), within(1.0));
        assertThat(standing.legs()).isNotEmpty();

        desk.accept(Ticks.confirmed(DeskSample.SPECIAL_DIVIDEND_MICROS + Micros.PER_MINUTE, before.spot() - 2));
        assertThat(outputs)
                .anyMatch(output -> output instanceof OptionPrice price
                        && price.contractId().equals("later"));
        assertThat(outputs)
                .filteredOn(output -> output instanceof OptionPrice price
                        && price.contractId().equals("C100"))
                .last()
                .hasFieldOrPropertyWithValue("strike", 100 - 0.25 - 2);
        assertThat(outputs)
                .filteredOn(Orders.class::isInstance)
                .first()
                .hasFieldOrPropertyWithValue("sequence", standing.sequence() + 1);
        assertThat(outputs).noneMatch(Reject.class::isInstance);
    }

    @Test
    void inputThatWaitedInAPartitionIsWorkedOff() throws IOException {
        if (!hasDesk()) {
            return;
        }
        try (Driver kappa = new Driver(1, Driver.ROOMY, DeskSample.SETTINGS)) {
            fill(kappa.driver::getKeyValueStore);

            kappa.restart();
            kappa.passChecks(5);

            assertThat(kappa.read(Topic.PRICES))
                    .extracting("contractId", "spot")
                    .containsOnlyOnce(tuple("waiting", 50.0));
            assertThat(kappa.rejects()).isEmpty();
        }
    }

    /** The samples before release 1.2.0 have no {@link DeskSample}. */
    private boolean hasDesk() {
        return released(Topic.OUTPUTS).contains(Topic.ORDERS);
    }

    private static <T> T last(Class<T> type, List<Publication> outputs) {
        return outputs.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .reduce((first, second) -> second)
                .orElseThrow();
    }

    @Test
    void configurationAndCalendarFilesStillMeanTheSame() {
        Settings settings = Settings.load(release.resolve("kappa.properties"), Map.of(), List.of());

        assertThat(settings.get(Key.PREFIX)).isEqualTo("desk");
        assertThat(settings.kafka()).containsEntry("compression.type", "zstd");
        assertThat(settings.instrument("BRK.B").calibration().windowSessions()).isEqualTo(20);
        assertThat(settings.calendar("600519").sessionOn(LocalDate.of(2026, 2, 17)))
                .isEmpty();
        assertThat(settings.calendar("600519").tradingSecondsPerSession()).isEqualTo(4 * 3600);
        if (hasDesk()) {
            assertThat(settings.instrument("SPX").hedging())
                    .isEqualTo(new HedgingSettings(
                            HedgingSettings.Mode.BOOK,
                            HedgingSettings.Instruments.SHARES,
                            0.25,
                            500,
                            1e-4,
                            HedgingSettings.Fills.REPORTED));
            assertThat(settings.instrument("BRK.B").hedging().mode()).isEqualTo(HedgingSettings.Mode.CONTRACT);
        }
    }

    private Engine restore(String symbol, List<Publication> outputs) throws IOException {
        MockProcessorContext<Void, Void> context = new MockProcessorContext<>();
        InstrumentStores.builders().forEach(builder -> {
            KeyValueStore<String, byte[]> store =
                    builder.withCachingDisabled().withLoggingDisabled().build();
            store.init(context.getStateStoreContext(), store);
            context.addStateStore(store);
        });
        fill(context::getStateStore);
        String weights = release.endsWith("1.0.0") ? "weights=relative" : "weights=efficient";
        TopologySettings settings = new TopologySettings(
                Settings.of(ArrayUtils.add(DeskSample.SETTINGS, weights))::instrument, Driver.ROOMY, true);
        return new PartitionInstruments(
                        new InstrumentStores(context),
                        settings,
                        Engine::new,
                        (unused, output) -> outputs.add(output),
                        0)
                .find(symbol)
                .engine;
    }

    private void fill(Function<String, KeyValueStore<String, byte[]>> stores) throws IOException {
        for (String line : Files.readAllLines(release.resolve("state.txt"))) {
            String[] words = line.split(" ", 3);
            stores.apply(words[0]).put(words[1], Base64.getDecoder().decode(words[2]));
        }
    }

    private List<byte[]> records(Topic topic) throws IOException {
        return Files.readAllLines(release.resolve("records.txt")).stream()
                .filter(line -> line.startsWith(topic.name() + " "))
                .map(line -> Base64.getDecoder().decode(line.substring(line.indexOf(' ') + 1)))
                .toList();
    }

    private static Schema schema(Path root, Topic topic) throws IOException {
        return new Schema.Parser()
                .parse(root.resolve("schemas/" + topic + ".avsc").toFile());
    }

    private static void assertSameValue(JsonNode read, Object expected) {
        if (expected instanceof Long micros && read.isTextual()) {
            assertThat(Instant.parse(read.asText())).isEqualTo(Micros.toInstant(micros));
        } else if (expected instanceof GenericRecord nested) {
            nested.getSchema()
                    .getFields()
                    .forEach(field -> assertSameValue(read.get(field.name()), nested.get(field.pos())));
        } else if (expected instanceof List<?> items) {
            assertThat(read).hasSameSizeAs(items);
            IntStream.range(0, items.size()).forEach(i -> assertSameValue(read.get(i), items.get(i)));
        } else if (expected instanceof Float number) {
            assertThat(read.floatValue()).isEqualTo(number);
        } else if (expected instanceof Number number && !Double.isNaN(number.doubleValue())) {
            assertThat(read.asDouble()).isEqualTo(number.doubleValue());
        } else if (expected instanceof CharSequence
                || expected instanceof GenericEnumSymbol
                || expected instanceof Boolean) {
            assertThat(read.asText()).isEqualTo(expected.toString());
        } else {
            assertThat(read.isNull()).isEqualTo(expected == null || expected instanceof Double);
        }
    }

    /** Those that the release had. */
    private List<Topic> released(List<Topic> topics) {
        return topics.stream()
                .filter(topic -> Files.exists(release.resolve("schemas/" + topic + ".avsc")))
                .toList();
    }
}
