package io.kappa.streams.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.testing.JsonLines;
import io.kappa.testing.QuotedScenario;
import io.kappa.testing.SampleOutputsBySymbol;
import io.kappa.testing.Scenario;
import io.kappa.testing.SchemaFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordCodecTest {
    private static final Instant TIME = Instant.parse("2026-03-02T15:00:00.250Z");

    private final RecordCodec codec = new RecordCodec("t", new SingleObjectFraming());

    private static byte[] json(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(UTF_8);
    }

    @Test
    void aConfirmedTickStaysConfirmedInAvroAndInJson() {
        RecordCodec codec = new RecordCodec("t", new SingleObjectFraming());
        for (Ticks tick : List.of(Ticks.confirmed(1772461800000000L, 100), Ticks.of(1772461800000000L, 100))) {
            byte[] value = codec.encode("A", tick);
            for (byte[] form : List.of(value, codec.toJson(Topic.TICKS, value).getBytes(StandardCharsets.UTF_8))) {
                assertThat(((Ticks) codec.decodeTicks(form).input()).isConfirmed())
                        .isEqualTo(tick.isConfirmed());
            }
        }
    }

    @Test
    void onlyTheNewTypesOfActionAreWrittenInASchemaThatTheLastReleaseLacks() throws IOException {
        RecordCodec codec = new RecordCodec("t", new SingleObjectFraming());
        long released = SchemaNormalization.parsingFingerprint64(new Schema.Parser()
                .parse(Path.of("src/test/resources/released/1.1.0/schemas/ticks.avsc")
                        .toFile()));
        for (InstrumentAction.Type type : InstrumentAction.Type.values()) {
            InstrumentAction action =
                    new InstrumentAction(type, 1772461800000000L, type == InstrumentAction.Type.ROLL ? 0 : 0.5);
            byte[] value = codec.encode(new SymbolInput("A", action));
            byte[] json = codec.toJson(Topic.TICKS, value).getBytes(StandardCharsets.UTF_8);

            assertThat(codec.decodeTicks(value).input()).isEqualTo(action);
            assertThat(codec.decodeTicks(json).input()).isEqualTo(action);
            assertThat(Long.reverseBytes(ByteBuffer.wrap(value).getLong(2)) == released)
                    .isEqualTo(type != InstrumentAction.Type.SPECIAL_DIVIDEND && type != InstrumentAction.Type.EVENT);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", \"value\": null"})
    void anEventWithNoValueLeavesItsSizeToKappa(String value) {
        RecordCodec codec = new RecordCodec("t", new SingleObjectFraming());
        byte[] json = ("{\"symbol\": \"A\", \"time\": \"" + TIME
                        + "\", \"instrumentAction\": {\"type\": \"EVENT\", \"at\": \"" + TIME + "\"" + value + "}}")
                .getBytes(StandardCharsets.UTF_8);
        SymbolInput unsized =
                new SymbolInput("A", new InstrumentAction(InstrumentAction.Type.EVENT, Micros.of(TIME), Double.NaN));

        assertThat(codec.decodeTicks(json)).isEqualTo(unsized);
        assertThat(codec.decodeTicks(codec.encode(unsized))).isEqualTo(unsized);
        assertThat(codec.decodeTicks(
                        codec.toJson(Topic.TICKS, codec.encode(unsized)).getBytes(StandardCharsets.UTF_8)))
                .isEqualTo(unsized);
    }

    @Test
    void everyOutputReadsTheSameThroughAvrosOwnDecoderAsInJson() throws IOException {
        Map<Topic, Publication> last = new EnumMap<>(Topic.class);
        Topic.LATEST_BY_SYMBOL.forEach(topic -> last.put(topic, SampleOutputsBySymbol.of(topic, "A", TIME)));
        DirectFeed feed = new DirectFeed(Settings.of()::instrument, output -> last.put(Topic.of(output), output));
        Scenario.contracts("A").forEach(change -> feed.send("A", change));
        feed.send("A", Ticks.of(Micros.of(TIME), -1));
        Scenario.ticks("A", Duration.ofMinutes(1), 3)
                .forEach(tick -> feed.send("A", Ticks.of(tick.timeMicros(), tick.price())));

        for (Topic topic : Topic.OUTPUTS) {
            byte[] value = codec.encode(last.get(topic));
            GenericRecord avro =
                    new BinaryMessageDecoder<GenericRecord>(GenericData.get(), SchemaFiles.of(topic)).decode(value);
            var json = JsonLines.parse(codec.toJson(topic, value)).get(0);

            assertThat(codec.decodeOutput(topic, value)).isEqualTo(last.get(topic));
            assertThat(codec.decodeOutput(topic, codec.toJson(topic, value).getBytes(UTF_8)))
                    .isEqualTo(last.get(topic));
            assertThat(json.fieldNames())
                    .toIterable()
                    .containsExactlyElementsOf(avro.getSchema().getFields().stream()
                            .map(Schema.Field::name)
                            .toList());
            for (Schema.Field field : avro.getSchema().getFields()) {
                if (avro.get(field.name()) instanceof Double number) {
                    assertThat(json.get(field.name()).asDouble())
                            .as(field.name())
                            .isEqualTo(number);
                }
            }
        }
    }

    @Test
    void pricesOfEveryKindReadBackByTheirFieldsNames() {
        List<Publication> outputs = new ArrayList<>();
        Settings settings = Settings.of("symbol.A.starting-sigma=20%", "overnight=true");
        DirectFeed feed = new DirectFeed(settings::instrument, outputs::add);
        Scenario.contracts("A").forEach(change -> feed.send("A", change));
        feed.send("B", Contract.of("uncalibrated", "B", OptionType.PUT, 101, TIME));
        for (Tick tick : Scenario.ticks("A", Duration.ofMinutes(1), 3)) {
            feed.send("A", Ticks.of(tick.timeMicros(), tick.price()));
            feed.send("B", Ticks.of(tick.timeMicros(), tick.price()));
        }
        outputs.removeIf(output -> Topic.of(output) != Topic.PRICES);

        assertThat(outputs).extracting("state").contains((Object[]) ContractState.values());
        assertThat(outputs).extracting("tauSeconds").containsNull();
        assertThat(outputs.stream().map(price -> codec.decodeOutput(Topic.PRICES, codec.encode(price))))
                .containsExactlyElementsOf(outputs);
    }

    @Test
    void aTickIsWrittenAndReadAsAvroDoesWithTheFirstReleasesSchema() throws IOException {
        Schema released = new Schema.Parser()
                .parse(Path.of("src/test/resources/released/1.0.0/schemas/ticks.avsc")
                        .toFile());
        GenericRecord record = new GenericRecordBuilder(released)
                .set("symbol", "Å")
                .set("time", Micros.of(TIME))
                .set("price", 12.5)
                .build();
        ByteBuffer value =
                new BinaryMessageEncoder<GenericRecord>(GenericData.get(), record.getSchema()).encode(record);

        byte[] bytes = new byte[value.remaining()];
        value.get(bytes);
        assertThat(codec.decodeTicks(bytes))
                .usingRecursiveComparison()
                .isEqualTo(new SymbolInput("Å", Ticks.of(Micros.of(TIME), 12.5)));
        assertThat(codec.encode("Å", Ticks.of(Micros.of(TIME), 12.5))).isEqualTo(bytes);
    }

    @Test
    void whatTailPrintsOfAnInputCanBeSentAgain() {
        Ticks batch = Ticks.wrap(new long[] {Micros.of(TIME), Micros.of(TIME) - 7}, new double[] {1.5, 2.5});
        for (byte[] value : List.of(codec.encode("A", batch), codec.encode("A", new Clock(Micros.of(TIME))))) {
            assertThat(codec.decodeTicks(codec.toJson(Topic.TICKS, value).getBytes(UTF_8)))
                    .usingRecursiveComparison()
                    .isEqualTo(codec.decodeTicks(value));
        }
        for (ContractChange change : Scenario.contracts("A")) {
            byte[] printed = codec.toJson(Topic.CONTRACTS, codec.encode(change)).getBytes(UTF_8);
            assertThat(codec.decodeContract(printed)).isEqualTo(change);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'2026-03-02T15:00:00.25Z'",
                "'2026-03-02 10:00:00.250000-05:00'",
                "1772463600.25",
                "1772463600250",
                "'1772463600250'",
                "1772463600250000",
                "1772463600250000000"
            })
    void aJsonTickMayGiveItsTimeInAnyUsualForm(String time) {
        SymbolInput tick = codec.decodeTicks(json(" {'symbol':'A','size':3,'price':'12.5','time':" + time + "}\n"));

        assertThat(tick).usingRecursiveComparison().isEqualTo(new SymbolInput("A", Ticks.of(Micros.of(TIME), 12.5)));
    }

    @Test
    void aJsonContractNeedsOnlyItsTermsAndAWithdrawalOnlyItsNames() {
        String contract = "{'id':'C','underlying':'A','type':'Put','strike':90,'expiry':'" + TIME + "'}";

        assertThat(codec.decodeContract(json(contract))).isEqualTo(Contract.of("C", "A", OptionType.PUT, 90, TIME));
        assertThat(codec.decodeContract(json("{'id':'C','underlying':'A','withdrawn':true}")))
                .isEqualTo(new Withdrawal("C", "A", null));
        assertThatThrownBy(() -> codec.decodeContract(json(contract.replace("}", ",'postion':-1}"))))
                .hasMessageContaining("\"postion\" is not one of the fields");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    {'symbol':'A','time':1772463600,'px':1}                 | price is missing
                    {'symbol':'A','time':'2026-03-02T15:00:00','price':1}   | with an offset
                    {'symbol':'A','time':1e300,'price':1}                   | time must be
                    {'symbol':'A','time':1772463600,'price':true}           | price must be a number
                    {'symbol':'A','time':1772463600,'price':1,'clock':true} | exactly one
                    {'symbol':' ','time':1772463600,'price':1}              | must not be empty
                    {'symbol':'A\\ud800','time':1772463600,'price':1}       | must not hold
                    {'symbol':'A','time':1772463600,'price':1}{}            | one whole JSON object
                    A,1772463600,1                                          | neither a JSON object nor Avro
                    """)
    void aBadJsonTickNamesItsFault(String value, String fault) {
        assertThatThrownBy(() -> codec.decodeTicks(json(value)))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(fault);
    }

    @Test
    void aWritersMillisecondsAreNotReadAsMicroseconds() {
        Schema millis = SchemaBuilder.record("Tick")
                .fields()
                .name("time")
                .type(LogicalTypes.timestampMillis().addToSchema(Schema.create(Schema.Type.LONG)))
                .noDefault()
                .endRecord();
        Framing foreign = new Framing() {
            @Override
            public byte[] header(String topic, Schema schema) {
                return new byte[0];
            }

            @Override
            public Schema writerSchema(ByteBuffer value) {
                return millis;
            }
        };

        assertThatThrownBy(() -> new AvroCodec("t", Schemas.of(Topic.TICKS), foreign).decode(new byte[] {2}))
                .hasMessageContaining("timestamp-millis");
    }

    @Test
    void damagedBytesAreReadOrRejectedButNeverFatal() {
        Ticks batch = Ticks.wrap(new long[] {Micros.of(TIME), Micros.of(TIME) + 9}, new double[] {1.5, 2.5});
        List<byte[]> samples = new ArrayList<>(List.of(codec.encode("A", batch), codec.encode("A", batch.slice(0, 1))));
        samples.add(codec.encode(Scenario.contracts("A").get(1)));
        samples.add(codec.toJson(Topic.TICKS, samples.get(0)).getBytes(UTF_8));
        samples.add(codec.toJson(Topic.CONTRACTS, samples.get(2)).getBytes(UTF_8));
        samples.add(codec.encode(new SymbolInput(
                "A", new OptionQuote.Batch(QuotedScenario.quotesAfter(new Tick("A", Micros.of(TIME), 100))))));
        DirectFeed feed = new DirectFeed(Settings.of("starting-sigma=30%")::instrument, codec::encode);
        Random random = new Random(7);
        int rejected = 0;
        for (int i = 0; i < 20_000; i++) {
            int sample = i % samples.size();
            byte[] value = Arrays.copyOf(samples.get(sample), samples.get(sample).length - (i % 7 == 0 ? 3 : 0));
            int start = random.nextInt(value.length);
            for (int at = Math.min(start + random.nextInt(10), value.length - 1); at >= start; at--) {
                value[at] = (byte) (random.nextBoolean() ? 0xFF : random.nextInt());
            }
            try {
                SymbolInput input = sample == 2 || sample == 4
                        ? SymbolInput.of(codec.decodeContract(value))
                        : codec.decodeTicks(value);
                feed.send(input.symbol(), input.input());
            } catch (BadRecordException e) {
                rejected++;
            }
        }

        assertThat(rejected).isBetween(5_000, 19_500);
    }

    @Test
    void onlyAContractWithAVolatilityIsWrittenInASchemaThatTheLastReleaseLacks() throws IOException {
        Schema released = new Schema.Parser()
                .parse(Path.of("src/test/resources/released/1.1.0/schemas/contracts.avsc")
                        .toFile());
        Contract plain = Contract.of("c", "A", OptionType.CALL, 100, TIME);
        byte[] withSigma = codec.encode(plain.withSigma(0.2));
        byte[] withVolatility = codec.encode(plain.withVolatility(0.3));

        assertThat(new BinaryMessageDecoder<GenericRecord>(GenericData.get(), released)
                        .decode(withSigma)
                        .get("sigma"))
                .isEqualTo(0.2);
        assertThat(codec.decodeContract(withSigma)).isEqualTo(plain.withSigma(0.2));
        assertThat(codec.decodeContract(withVolatility)).isEqualTo(plain.withVolatility(0.3));
        assertThat(codec.decodeContract(json(codec.toJson(Topic.CONTRACTS, withVolatility))))
                .isEqualTo(plain.withVolatility(0.3));
    }

    @Test
    void aFillReadsTheSameThroughAvrosOwnDecoderAndInJson() throws IOException {
        for (String contractId : Arrays.asList("C5000", null)) {
            SymbolInput fill = new SymbolInput("A", new Fill("E17", contractId, Micros.of(TIME), -5, 41.2, 3.25));
            byte[] value = codec.encode(fill);
            GenericRecord avro = new BinaryMessageDecoder<GenericRecord>(GenericData.get(), SchemaFiles.of(Topic.TICKS))
                    .decode(value);

            assertThat(avro.get("tradeFill").toString())
                    .contains("\"E17\"", "\"quantity\": -5.0, \"price\": 41.2, \"fee\": 3.25");
            assertThat(codec.decodeTicks(value)).isEqualTo(fill);
            assertThat(codec.decodeTicks(codec.toJson(Topic.TICKS, value).getBytes(UTF_8)))
                    .isEqualTo(fill);
        }
    }

    @Test
    void aJsonBustNeedsNoPriceAndAFillIsNeverHistory() {
        String bust = "{'symbol':'A','time':'" + TIME + "','historyId':7,'tradeFill':{'id':17,'quantity':0}}";

        assertThat(codec.decodeTicks(json(bust)))
                .isEqualTo(new SymbolInput("A", new Fill("17", null, Micros.of(TIME), 0, 0, 0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    'id':'E','quantity':1                          | price is missing
                    'quantity':1,'price':2                         | id is missing
                    'id':'E','quantity':1,'price':-2               | price must
                    'id':'E','quantity':NaN,'price':2              | quantity must
                    'id':'E','contract':'C','quantity':1,'price':2 | "contract" is not one of the fields
                    """)
    void aBadFillIsRejectedUnderItsSymbolWithItsFault(String fields, String fault) {
        assertThatThrownBy(
                        () -> codec.decodeTicks(json("{'symbol':'A','time':1772463600,'tradeFill':{" + fields + "}}")))
                .isInstanceOfSatisfying(
                        BadRecordException.class,
                        bad -> assertThat(bad.toReject())
                                .extracting("reason", "symbol")
                                .containsExactly("INVALID_FILL", "A"))
                .hasMessageContaining(fault);
    }
}
