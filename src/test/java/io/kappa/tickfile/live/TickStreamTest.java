package io.kappa.tickfile.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.feed.Tick;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.Hints;
import io.kappa.tickfile.source.InputFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TickStreamTest {
    private static final String HEADER = "time,symbol,price\n";
    private static final String AT = "2026-03-02T15:00:00Z";
    private static final long AT_MICROS = 1_772_463_600_000_000L;

    private final Streaming read = new Streaming();

    /** Rows a second apart, each from a format that takes its time and then a price that rises by 0.01 from 100. */
    private static String rows(int count, String format) {
        return IntStream.range(0, count)
                .mapToObj(i -> String.format(
                        Locale.ROOT, format + "\n", Instant.parse(AT).plusSeconds(i), 100 + i / 100.0))
                .collect(Collectors.joining());
    }

    private static Streaming wantingMids(boolean wantsMids) {
        Hints hints = new Hints(ColumnChoice.NONE, null, null, null, null, null, false, wantsMids);
        return new Streaming(Streaming.settings("XYZ.csv", new TickFileSettings(null, null, null, false, hints, null)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,symbol,price\n2026-03-02T15:00:00Z,XYZ,100.5",
                "2026-03-02T15:00:00Z,XYZ,100.5",
                "1772463600000 100.5",
                "Prices of today\n\nDatum;Uhrzeit;Kurs\n02.03.2026;10:00:00;100,5",
                "time\tbid\task\n2026-03-02 10:00:00\t100.25\t100.75",
                "time,open,high,low,close,volume\n2026-03-02 10:00,100,101,99,100.5,300",
                "{\"t\":1772463600000,\"symbol\":\"XYZ\",\"price\":\"100.5\",\"size\":100}"
            })
    void theFirstRowGoesOnWithItsLineEndAndNoSooner(String text) {
        assertThat(read.add(text).ticks).isEmpty();
        assertThat(read.add("\n").ticks).containsExactly(new Tick("XYZ", AT_MICROS, 100.5));
        assertThat(read.notes).hasSize(1);
        assertThat(read.badRows).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1251"})
    void anEncodingSurvivesArrivingByteByByte(String encoding) {
        String mark = encoding.startsWith("UTF") ? "\uFEFF" : "";
        // In UTF-16, one byte of Њ is that of a line feed.
        String text = mark + "время,symbol,price\r\n" + AT + ",Њ,1.5\r\n" + AT + ",Њ,x\r" + AT + ",Њ,2.5\r";
        read.add(text.getBytes(Charset.forName(encoding)), 1);
        assertThat(read.ticks).containsExactly(new Tick("Њ", AT_MICROS, 1.5), new Tick("Њ", AT_MICROS, 2.5));
        assertThat(read.badRows).containsExactly("XYZ.csv:3: the price \"x\" is not a number.");
    }

    @Test
    void aDayOrderInDoubtHoldsTheRowsAndNamesItsFlag() {
        read.add("time,price\n03/02/2026 10:00:00,100.5\n");
        assertThat(read.ticks).isEmpty();
        assertThat(read.notes).singleElement().asString().contains("--day-order", "The rows wait");
        assertThat(read.add("03/13/2026 10:00:00,101.5\n").ticks)
                .hasSize(2)
                .startsWith(new Tick("XYZ", AT_MICROS, 100.5));
    }

    @Test
    void aDoubtThatOutlastsAThousandRowsOrTheStreamIsAnError() {
        String row = "03/02/2026 10:00:00,100.5\n";
        assertThatThrownBy(() -> new Streaming().add("time,price\n", row.repeat(600), row.repeat(600)))
                .hasMessageContaining("--day-order");
        assertThatThrownBy(read.add("time,price\n", row).stream::finish).hasMessageContaining("--day-order");
    }

    @Test
    void aDecimalMarkWaitsForAPriceThatShowsIt() {
        assertThat(read.add("time;price\n" + AT + ";16.828\n").ticks).isEmpty();
        assertThat(read.add(AT + ";16.828,5\n").prices()).containsExactly(16_828.0, 16_828.5);
    }

    @Test
    void wholePricesGoOnAndLeaveTheMarkOpen() {
        assertThat(read.add("time;price\n" + AT + ";100\n").prices()).containsExactly(100.0);
        assertThat(read.add(AT + ";100,5\n").prices()).containsExactly(100.0, 100.5);
        assertThat(read.notes).noneMatch(note -> note.contains("misread"));
    }

    @Test
    void withoutAHeaderSeveralNumbersWaitForTheTenRowsThatTailGives() {
        List<String> lines = IntStream.range(0, 10)
                .mapToObj(i -> AT + ",XYZ," + (i % 2 == 0 ? 100 : 700 + i) + ",100." + (i % 3 + 1) + "\n")
                .toList();
        lines.subList(0, 9).forEach(read::add);
        assertThat(read.ticks).isEmpty();
        assertThat(read.notes).singleElement().asString().contains("--columns");
        assertThat(read.add(lines.get(9)).prices()).hasSize(10).startsWith(100.1, 100.2, 100.3);
    }

    @Test
    void quotesAreNotTakenForTradesWhileTheFirstTradeIsToCome() {
        String[] lines = {"time,type,price\n", AT + ",BID,99\n", AT + ",ASK,101\n"};
        assertThat(read.add(lines).ticks).isEmpty();
        assertThat(read.add(AT + ",TRADE,100.5\n").prices()).containsExactly(100.5);
        assertThat(wantingMids(true).add(lines).add(AT + ",TRADE,100.5\n").prices())
                .containsExactly(100.0);
    }

    @Test
    void theFlagChoosesBetweenTradesAndQuotesInOneRow() {
        String text = "time,price,bid,ask\n" + AT + ",,99,101\n" + AT + ",100.5,,\n";
        assertThat(wantingMids(true).add(text).prices()).containsExactly(100.0);
        assertThat(wantingMids(true).add(text).badRows).isEmpty();
        assertThat(wantingMids(false).add(text).prices()).containsExactly(100.5);
        assertThatThrownBy(wantingMids(true).add(HEADER + AT + ",A,1\n").stream::finish)
                .hasMessageContaining("no quotes");
    }

    @Test
    void aLayoutThatLaterRowsOverturnBringsAWarning() {
        read.add("{\"time\":\"" + AT + "\",\"bid\":99,\"ask\":101}\n", "{\"time\":\"" + AT + "\",\"price\":100.5}\n");
        assertThat(read.prices()).containsExactly(100.0, 100.5);
        assertThat(read.notes).anyMatch(note -> note.contains("up to line 1 were misread"));
    }

    @ParameterizedTest
    @CsvSource({"2,1", "2,100000", "1500,4096", "1500,100000"})
    void aHeaderThatComesAgainIsPassedOverAndANewOneIsFollowed(int count, int pieceBytes) {
        String before = HEADER + rows(count, "%s,A,%.2f");
        read.add(
                (before + before + "price,symbol,time\n7.5,B," + AT + "\n-1,B," + AT + "\n").getBytes(UTF_8),
                pieceBytes);
        assertThat(read.ticks).hasSize(2 * count + 1).endsWith(new Tick("B", AT_MICROS, 7.5));
        assertThat(read.badRows).containsExactly("XYZ.csv:" + (2 * count + 5) + ": the price \"-1\" is not positive.");
    }

    @Test
    void rowsAboveALateHeaderAreNotLostInSilence() {
        read.add(AT + ",A,1.5\n" + HEADER + AT + ",A,2.5\n");
        assertThat(read.prices()).containsExactly(2.5);
        assertThat(read.badRows).singleElement().asString().startsWith("XYZ.csv:1: it stands above the header");
    }

    @Test
    void anOverlongLineIsOneBadRowAndIsNotHeld() {
        read.add(HEADER + AT + ",A,1.5\n");
        byte[] piece = "9".repeat(1 << 16).getBytes(UTF_8);
        for (int i = 0; i < 100; i++) {
            read.add(piece, piece.length);
        }
        assertThat(read.stream)
                .extracting("wholeLines.pending")
                .satisfies(held -> assertThat((byte[]) held).hasSizeLessThan(3_000_000));
        assertThat(read.add("\r", "\n" + AT + ",A,2.5\n" + AT + ",A,\n").prices())
                .containsExactly(1.5, 2.5);
        assertThat(read.badRows)
                .containsExactly(
                        "XYZ.csv:3: the line is longer than the limit of 1000000 characters.",
                        "XYZ.csv:5: the price is missing.");
    }

    @Test
    void aQuotedCellMayHoldALineBreak() {
        read.add("time,price,size\n" + AT + ",1.5,1\n" + AT + ",2.5,\"two\n", "lines\"\n" + AT + ",3.5,1\n");
        assertThat(read.prices()).containsExactly(1.5, 2.5, 3.5);
        assertThat(read.badRows).isEmpty();
    }

    @Test
    void whatCannotBeFollowedPointsToPublish() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new java.util.zip.GZIPOutputStream(packed)) {
            gzip.write(HEADER.getBytes(UTF_8));
        }
        List<String> backwards = new ArrayList<>(rows(30, "%s,A,%.2f").lines().toList());
        Collections.reverse(backwards);
        for (byte[] bytes : List.of(
                packed.toByteArray(),
                "PK\3\4 and so on".getBytes(UTF_8),
                "PAR1\25 and so on".getBytes(UTF_8),
                ("[\n{\"time\":\"" + AT + "\",\"price\":1},\n").getBytes(UTF_8),
                (HEADER + String.join("\n", backwards)).getBytes(UTF_8))) {
            assertThatThrownBy(() -> new Streaming().add(bytes, 4096).stream.finish())
                    .hasMessageContaining("kappa publish");
        }
    }

    @Test
    void aPipeWithoutSymbolsAsksForOne() {
        Streaming pipe = new Streaming(Streaming.settings(InputFiles.STANDARD_INPUT, TickFileSettings.DEFAULTS));
        assertThat(pipe.add("time,price\n" + AT + ",1.5\n").ticks).isEmpty();
        assertThat(pipe.notes).singleElement().asString().contains("--symbol");
    }

    @Test
    void aChainGivesQuotesContractsAndOneSpotForEachTime() {
        read.add(
                "time,underlying,expiry,strike,type,bid,ask,underlying_price\n",
                AT + ",XYZ,2026-03-20,100,C,2.1,2.3,100.5\n",
                AT + ",XYZ,2026-03-20,100,P,,1.8,100.5\n",
                "2026-03-02T15:00:01Z,XYZ,2026-03-20,100,C,2.2,2.4,100.75\n");
        assertThat(read.quotes)
                .containsExactly(
                        new OptionQuote("XYZ260320C00100000", AT_MICROS, 2.1, 2.3),
                        new OptionQuote("XYZ260320P00100000", AT_MICROS, null, 1.8),
                        new OptionQuote("XYZ260320C00100000", AT_MICROS + 1_000_000, 2.2, 2.4));
        assertThat(read.contracts)
                .hasSize(2)
                .startsWith(Contract.of(
                        "XYZ260320C00100000", "XYZ", OptionType.CALL, 100, Instant.parse("2026-03-20T20:00:00Z")));
        assertThat(read.prices()).containsExactly(100.5, 100.75);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void oneTableMayQuoteAnUnderlyingAndItsOptions(boolean isOptionFirst) {
        String option = AT + ",XYZ260320C00100000,2.1,2.3\n";
        String share = AT + ",XYZ,100,101\n";
        read.add("time,symbol,bid,ask\n", isOptionFirst ? option : share, isOptionFirst ? share : option);
        assertThat(read.ticks).containsExactly(new Tick("XYZ", AT_MICROS, 100.5));
        assertThat(read.quotes).containsExactly(new OptionQuote("XYZ260320C00100000", AT_MICROS, 2.1, 2.3));
        assertThat(read.notes).noneMatch(note -> note.contains("misread"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,symbol,strike,type,price\n%s,XYZ,100,C,2.2\n",
                "time,symbol,option,price\n%s,XYZ,XYZ260320C00100000,2.2\n",
                "%s,XYZ260320C00100000,2.2\n"
            })
    void premiumsAreNeverTakenForTicks(String format) {
        assertThatThrownBy(read.add(format.formatted(AT)).stream::finish).hasMessageContaining("not taken for ticks");
        assertThat(read.ticks).isEmpty();
    }
}
