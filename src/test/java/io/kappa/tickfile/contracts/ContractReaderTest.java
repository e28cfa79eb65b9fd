package io.kappa.tickfile.contracts;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.calendar.Calendars;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Withdrawal;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.Hints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContractReaderTest implements ReadListener {
    private static final String HEADER = "id,underlying,type,strike,expiry,rate\n";
    private static final String GOOD_ROW = "good,SPX,call,450,2026-09-18,0\n";

    private final List<BadRow> badRows = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "2026-09-18 00:00:00, 2026-09-18T20:00",
        "2026-09-18T00:00:00Z, 2026-09-18T20:00",
        "2026-09-19T00:00:00Z, 2026-09-19T00:00"
    })
    void aMidnightOnASessionsDateIsThatDate(String expiry, String expected) throws IOException {
        assertThat(read(HEADER + "a,SPX,call,450," + expiry + ",NA\n"))
                .containsExactly(new Contract("a", "SPX", CALL, 450, at(expected), 0, 0, 0, null, null, null));
    }

    @Test
    void anOldSymbolsSaturdayMeansTheFriday() throws IOException {
        Contract contract = (Contract) read("symbol\nSPX   930619C00450000\n").get(0);

        assertThat(contract.expiry()).isEqualTo(at("1993-06-18T13:30"));
    }

    @Test
    void countsTheRowsThatItTakesForComments() throws IOException {
        read(HEADER + "#1" + GOOD_ROW + GOOD_ROW);

        assertThat(notes).singleElement().asString().endsWith("1 contract row; 1 comment ignored.");
    }

    @Test
    void readsEveryColumnInFileOrder() throws IOException {
        List<ContractChange> changes = read("""
                ID;Underlying;Type;Strike;Expiry;Rate;Yield;Position;Hedge Strike;hedge_expiry;effectiveFrom;withdrawn;Desk
                a;SPX;Put;4.500,5;27.11.2026;5%;0,01;-10;4600;2026-12-18 09:30;2026-01-05T15:00:00Z;;7
                b;DAX;C;100;18.09.2026
                a;SPX;;;;;;;;;2026-02-02;yes
                """);

        assertThat(changes)
                .containsExactly(
                        // The day after Thanksgiving closes at 13:00.
                        new Contract(
                                "a",
                                "SPX",
                                PUT,
                                4500.5,
                                at("2026-11-27T18:00"),
                                0.05,
                                0.01,
                                -10,
                                4600.0,
                                at("2026-12-18T14:30"),
                                at("2026-01-05T15:00")),
                        Contract.of("b", "DAX", CALL, 100, at("2026-09-18T15:30")),
                        new Withdrawal("a", "SPX", at("2026-02-02T21:00")));
        assertThat(notes).singleElement().asString().endsWith("unknown and ignored: \"Desk\".");
    }

    @Test
    void spxExpiresAtTheOpenAndSpxwAtTheClose() throws IOException {
        assertThat(read("symbol\nSPX   260918C06000000\nSPXW260918P05912500\n"))
                .containsExactly(
                        Contract.of("SPX   260918C06000000", "SPX", CALL, 6000, at("2026-09-18T13:30")),
                        Contract.of("SPXW260918P05912500", "SPX", PUT, 5912.5, at("2026-09-18T20:00")));
    }

    @Test
    void readsASpreadsheetsDaysAndItsBracketsForShortPositions() throws IOException {
        // Day 45292 is 2024-01-01.
        assertThat(read("id,underlying,type,strike,expiry,position\na,SPX,call,450,45293,(10)\n"))
                .containsExactly(
                        new Contract("a", "SPX", CALL, 450, at("2024-01-02T21:00"), 0, 0, -10, null, null, null));
    }

    @Test
    void aFileOfWithdrawalsNeedsNoTerms() throws IOException {
        assertThat(read("id,underlying,withdrawn\na,SPX,true\n")).containsExactly(new Withdrawal("a", "SPX", null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,SPX,straddle,450,2026-09-18,0            | type "straddle" is neither call nor put
            a,SPX,call,-450,2026-09-18,0               | strike must be positive
            a,SPX,call,,2026-09-18,0                   | strike is empty
            a,SPX,call,450,2026-09-19,0                | expiry "2026-09-19" is a day without a session on the nyse
            a,SPX,call,450,03/04/2026,0                | expiry "03/04/2026" could be day first or month first
            a,SPX,call,450,soon,0                      | expiry "soon" is not a date
            a,SPX,call,450,2026-09-18,5                | rate must lie between
            a,SPX,call,450,2026-09-18,#N/A             | rate is the spreadsheet error #N/A
            a,SPX,call,4,500,2026-09-18,0              | it has 7 cells
            a,,call,450,2026-09-18,0                   | underlying is empty
            good,SPX,put,450,2026-09-18,0              | id "good" is already on line 2
            SPXW260918C06000000,,put,6000,2026-09-18,0 | type "put" contradicts the row's OSI symbol
            """)
    void reportsABadRowAndKeepsTheOthers(String row, String cause) throws IOException {
        assertThat(read(HEADER + GOOD_ROW + row)).extracting(ContractChange::id).containsExactly("good");
        assertThat(badRows).singleElement().satisfies(bad -> {
            assertThat(bad.line()).isEqualTo(3);
            assertThat(bad.cause()).startsWith(cause);
            assertThat(bad.text()).isEqualTo(row);
        });
    }

    @ParameterizedTest
    @CsvSource({"postion, position", "yeild, yield", "dividend yield, yield", "hedgeStrik, hedgeStrike"})
    void refusesAMisspeltColumn(String written, String meant) {
        assertThatThrownBy(() -> read(HEADER.strip() + "," + written + "\n" + GOOD_ROW))
                .hasMessageContaining(":1: there is no column \"" + written + "\". Did you mean " + meant + "?");
    }

    @Test
    void refusesAFileWithoutAValidContract() {
        assertThatThrownBy(() -> read(HEADER)).hasMessageContaining("no contracts follow the header");
        assertThatThrownBy(() -> read(HEADER + "a,SPX,call,0,2026-09-18")).hasMessageContaining(":2: strike must");
        assertThatThrownBy(() -> read("id,underlying,type\na,SPX,call")).hasMessageContaining("lacks strike, expiry");
    }

    @Test
    void strictReadingStopsAtTheFirstBadRow() {
        TickFileSettings strict = new TickFileSettings(null, null, null, true, Hints.NONE, null);

        assertThatThrownBy(() -> read(strict, HEADER + GOOD_ROW + GOOD_ROW))
                .hasMessageContaining("contracts.csv:3: id");
    }

    @Override
    public void skipped(BadRow row) {
        badRows.add(row);
    }

    @Override
    public void note(String line) {
        notes.add(line);
    }

    private List<ContractChange> read(String text) throws IOException {
        return read(TickFileSettings.DEFAULTS, text);
    }

    private List<ContractChange> read(TickFileSettings settings, String text) throws IOException {
        return new ContractReader(settings, symbol -> Calendars.named(symbol.equals("DAX") ? "xetra" : "nyse"), this)
                .read(
                        Files.writeString(folder.resolve("contracts.csv"), text),
                        ColumnChoice.NONE,
                        new Underlyings(List.of("BRK.B", "Tsla")),
                        new KnownActions(
                                Map.of(),
                                new SortedTicks(),
                                symbol -> Calendars.named("nyse"),
                                symbol -> SentBefore.NOTHING))
                .changes();
    }

    private static Instant at(String utcMinute) {
        return Instant.parse(utcMinute + ":00Z");
    }

    @Test
    void aBrokersVolatilityIsAFractionOrAPercentageAndExcludesSigma() throws IOException {
        List<ContractChange> changes = read("""
                id,underlying,type,strike,expiry,sigma,volatility
                a,SPX,call,450,2026-09-18,,18.5%
                b,SPX,call,450,2026-09-18,,8
                c,SPX,call,450,2026-09-18,0.2,0.2
                """);

        assertThat(changes).extracting("volatility").containsExactly(0.185, 8.0);
        assertThat(badRows)
                .singleElement()
                .extracting(BadRow::message)
                .asString()
                .contains("keep volatility for");
        assertThat(String.join("\n", notes)).contains("volatility 8 means 800%", "volatility=none");
    }

    @ParameterizedTest
    @CsvSource({"position,iv", "position,implied_volatility", "position,volatility2", "Quantity,Volatility"})
    void aVolatilityThatIsOnlyShownFixesNoPrice(String position, String shown) throws IOException {
        assertThat(read("symbol," + position + "," + shown + "\nSPXW260918P05900000,2,18.5\n"))
                .singleElement()
                .hasFieldOrPropertyWithValue("volatility", null);
    }
}
