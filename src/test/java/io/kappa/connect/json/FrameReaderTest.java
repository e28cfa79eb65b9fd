package io.kappa.connect.json;

import static io.kappa.testing.LoopbackSocket.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.SourceRequest.Prices;
import io.kappa.pipeline.OptionQuote;
import io.kappa.testing.CollectedInput;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameReaderTest {
    private static final Instant ARRIVAL = Instant.parse("2026-03-02T15:00:00Z");

    private final CollectedInput input = new CollectedInput();
    private final Secrets secrets = new Secrets();
    private List<String> symbols = List.of();
    private Prices prices;

    /** Several kinds of message are separated by semicolons. */
    private FrameReader read(String fields, String... frames) {
        List<Mapping> mappings = Mapping.allOf(
                Stream.of(fields.split(";")).map(Fields::parse).toList(),
                new SourceRequest(symbols, prices, Settings.of(), input::note));
        FrameReader reader = new FrameReader("vendor", mappings, symbols, secrets, "Check --fields.");
        Stream.of(frames).forEach(frame -> read(reader, frame));
        return reader;
    }

    private void read(FrameReader reader, String frame) {
        reader.read(Frame.of(json(frame), Micros.of(ARRIVAL)), input, other -> {});
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {
                "1700000000, 2023-11-14T22:13:20Z",
                "1700000000.25, 2023-11-14T22:13:20.250Z",
                "1700000000.123456, 2023-11-14T22:13:20.123456Z",
                "1700000000123, 2023-11-14T22:13:20.123Z",
                "1.700000000123e12, 2023-11-14T22:13:20.123Z",
                "'1700000000123456', 2023-11-14T22:13:20.123456Z",
                "1700000000123456789, 2023-11-14T22:13:20.123456Z",
                "'2023-11-14T17:13:20.123456789-05:00', 2023-11-14T22:13:20.123456Z",
                "'2023-11-14 22:13:20', 2023-11-14T22:13:20Z"
            })
    void aTimeIsIsoTextOrAnEpochTimeInAnyUnit(String written, String meant) {
        read(Fields.EXAMPLE, "{'t':" + written + ",'S':'X','p':'1.5'}");
        assertThat(input.ticks).containsExactly("X " + meant + " 1.5");
    }

    @Test
    void framesMayBeListsAndOtherKindsArePassedOver() {
        read(
                "/T=t|x*,symbol=/S,price=/p",
                "[{'T':'t','S':'A','s':9,'p':1,'P':7},{'T':'b','S':'A','p':2},{'T':'xy','S':'B','p':3}]",
                "{'T':'t','S':'C','p':4}\n{'t':'t','S':'D','p':5}",
                "[]",
                " ",
                "17");
        assertThat(input.ticks)
                .containsExactly("A " + ARRIVAL + " 1.0", "B " + ARRIVAL + " 3.0", "C " + ARRIVAL + " 4.0");
        assertThat(input.rejects).isEmpty();
    }

    @Test
    void messagesMayBeNestedOrGoByPosition() {
        symbols = List.of("X");
        read("each=/data,price=/a~1b/0", "{'data':[{'a/b':[1]},{'a/b':[2]}]}", "{'data':{'a/b':[3]}}");
        read("/1=te,price=/2/1", "[17,'te',[99,4]]", "[17,'hb']");
        assertThat(input.ticks)
                .extracting(tick -> tick.replace(" " + ARRIVAL, ""))
                .containsExactly("X 1.0", "X 2.0", "X 3.0", "X 4.0");
    }

    @Test
    void tradesAndMidsAreNeverMixedAndOptionQuotesComeWithEither() {
        String fields =
                "/k=t,symbol=/s,price=/p;/k=q,symbol=/s,bid=/b,ask=/a;/k=o,underlying=/s,contract=/c,bid=/b,ask=/a";
        String frame = "[{'k':'t','s':'X','p':9},{'k':'q','s':'X','b':0.1,'a':0.2},{'k':'q','s':'X','b':0,'a':5},"
                + "{'k':'o','s':'X','c':'C1','b':null,'a':'2.5'},{'k':'t','s':'UNWANTED','p':9}]";
        symbols = List.of("X");
        read(fields, frame);
        prices = Prices.QUOTES;
        read(fields, frame);

        assertThat(input.ticks).containsExactly("X " + ARRIVAL + " 9.0", "X " + ARRIVAL + " 0.15");
        assertThat(input.inputs)
                .hasSize(2)
                .containsOnly(Map.entry("X", new OptionQuote("C1", Micros.of(ARRIVAL), null, 2.5)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{'t':1700000000,'S':'X','p':-3} | INVALID_PRICE | The price at /p is -3, and not a positive number. Check --fields.",
                "{'t':1700000000,'S':'X','p':'NaN'} | INVALID_PRICE | not a positive number",
                "{'t':1700000000,'S':'X','p':1e999} | INVALID_PRICE | not a positive number",
                "{'t':1e999,'S':'X','p':1} | INVALID_TIME | The time at /t",
                "{'t':12,'S':'X','p':1} | INVALID_TIME | The time at /t is 12",
                "{'t':'15:00:00','S':'X','p':1} | INVALID_TIME | not an ISO 8601 time",
                "{'t':{},'S':'X','p':1} | INVALID_TIME | not an ISO 8601 time",
                "{'t':1700000000,'s':'X','p':1} | INVALID_SYMBOL | The message has no symbol at /S.",
                "{'t':1700000000,'S':' ','p':1} | INVALID_SYMBOL | not a name",
                "{'t':1700000000,'S':'X','p': | UNDECODABLE | The message is not JSON"
            })
    void aBrokenMessageIsARejectWithItsBytes(String frame, String reason, String cause) {
        read(Fields.EXAMPLE, frame, "{'t':1700000000,'S':'X','p':1}");
        assertThat(input.ticks).hasSize(1);
        assertThat(input.rejects).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).isEqualTo(reason);
            assertThat(reject.detail()).contains(cause);
            assertThat(reject.raw()).isEqualTo(StandardCharsets.UTF_8.encode(json(frame)));
        });
    }

    @Test
    void aKeyIsHiddenBeforeTheTextIsCut() {
        secrets.add("sesame/1234567890");
        read(Fields.EXAMPLE, "x".repeat(190) + "sesame/1234567890", "{'S':'X','p':1,'t':'sesame\\/1234567890'}");
        assertThat(input.rejects)
                .hasSize(2)
                .allSatisfy(reject -> assertThat(reject.detail() + StandardCharsets.UTF_8.decode(reject.raw()))
                        .contains("[hidden]")
                        .doesNotContain("sesame"));
    }

    @Test
    void aSequenceShowsRepeatsGapsAndAFreshStart() {
        int[][] numbersAndSeconds = {{7, 0}, {8, 1}, {7, 0}, {8, 1}, {12, 2}, {1, 3}, {2, 3}};
        read(
                Fields.EXAMPLE + ",sequence=/n",
                Stream.of(numbersAndSeconds)
                        .map(pair -> "{'S':'X','p':1,'n':" + pair[0] + ",'t':170000000" + pair[1] + "}")
                        .toArray(String[]::new));
        assertThat(input.ticks).hasSize(5);
        assertThat(input.repeats).hasValue(2);
        assertThat(input.gaps).containsExactly(3L);
    }

    @Test
    void anIdCountsForItsSymbolAloneAndOnlyTheLatestAreKept() {
        read(
                "symbol=/S,price=/p,id=/i",
                "[{'S':'A','p':1,'i':'x'},{'S':'B','p':1,'i':'x'},{'S':'A','p':1,'i':'x'},{'S':'A','p':1},{'S':'A','p':1}]");
        assertThat(input.ticks).hasSize(4);

        RecentIds ids = new RecentIds();
        IntPredicate isNew = id -> ids.add(RecentIds.fingerprint(0, "trade-" + id));
        assertThat(IntStream.range(0, 250_000).allMatch(isNew)).isTrue();
        assertThat(IntStream.range(150_000, 250_000).noneMatch(isNew)).isTrue();
        assertThat(isNew.test(0)).isTrue();
    }

    @Test
    void theUserIsToldOnceWhenNothingMatchesAndOfASilentSymbol() {
        symbols = List.of("X", "TYPO");
        FrameReader reader = read("symbol=/S,price=/p", "{'S':'X','P':1}");
        reader.watch().advance(Duration.ofSeconds(9), input);
        assertThat(input.notes).isEmpty();
        reader.watch().advance(Duration.ofSeconds(1), input);
        reader.watch().advance(Duration.ofSeconds(60), input);
        assertThat(input.notes)
                .singleElement()
                .asString()
                .contains("no price for 10 s", json("{'S':'X','P':1}"), "Check --fields");

        read(reader, "{'S':'X','p':1}");
        reader.watch().advance(Duration.ofSeconds(1), input);
        assertThat(input.notes).hasSize(2).last().asString().contains("no price of TYPO yet");
    }
}
