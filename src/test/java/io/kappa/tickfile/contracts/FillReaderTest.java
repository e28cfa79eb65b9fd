package io.kappa.tickfile.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.KappaException;
import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.pipeline.Fill;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.TickFileSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FillReaderTest implements ReadListener {
    private static final String CALL = "XYZ260320C00100000";
    private static final long TEN_IN_NEW_YORK = Micros.of(Instant.parse("2026-03-13T14:00:00Z"));

    @TempDir
    Path folder;

    private final List<String> messages = new ArrayList<>();

    @Override
    public void note(String line) {
        messages.add(line);
    }

    @Override
    public void skipped(BadRow row) {
        messages.add(row.message());
    }

    private List<RecordedFill> read(String text) throws IOException {
        return new FillReader(TickFileSettings.DEFAULTS, symbol -> Calendars.named("nyse"), this)
                .read(
                        Files.writeString(folder.resolve("fills.csv"), text),
                        List.of("XYZ", "ABC"),
                        () -> Map.of("XYZ", Set.of(CALL, "P"), "ABC", Set.of("P")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
            time,underlying,id,contractId,quantity,price,fee
            2026-03-13T14:00:00Z,XYZ,E1,XYZ260320C00100000,-5,4.25,3.5
            2026-03-13T14:00:00Z,XYZ,E2,,200,99.5,
            """, """
            Trade Date;Time;Exec ID;Symbol;Side;Qty;Fill Price;Commission;Fees
            13.03.2026;10:00:00;E1;XYZ   260320C00100000;Sell to Open;5;4,25;3,00;0,50
            13.03.2026;10:00:00;E2;xyz;BOT;200;99,50;;
            """, """
            Symbol,UnderlyingSymbol,Date/Time,IBExecID,Buy/Sell,Quantity,TradePrice,IBCommission,IBCommissionCurrency
            XYZ 20MAR26 100 C,XYZ,"2026-03-13, 10:00:00",E1,SELL,-5,4.25,-3.5,USD
            XYZ,XYZ,20260313;100000,E2,BUY,200,99.5,0,USD
            """, """
            timestamp,symbol,contract,fill_id,qty,price,fee
            3/13/2026 10:00 AM,,.XYZ260320C100,E1,-5,$4.25,$3.50
            3/13/2026 10:00 AM,XYZ,XYZ,E2,200,$99.50,
            """})
    void theSameTradesReadAlikeAsBrokersWriteThem(String text) throws IOException {
        assertThat(read(text))
                .as(messages.toString())
                .containsExactly(
                        new RecordedFill("XYZ", new Fill("E1", CALL, TEN_IN_NEW_YORK, -5, 4.25, 3.5), TEN_IN_NEW_YORK),
                        new RecordedFill("XYZ", new Fill("E2", null, TEN_IN_NEW_YORK, 200, 99.5, 0), TEN_IN_NEW_YORK));
    }

    @Test
    void rowsGoByTimeButACorrectionNeverBeforeItsOriginal() throws IOException {
        assertThat(read("""
                time,underlying,id,quantity,price
                2026-03-13 11:00,XYZ,A,1,100
                2026-03-13 12:00,XYZ,B,2,100
                2026-03-13 10:00,XYZ,A,3,100
                2026-03-13 10:30,ABC,A,4,100
                2026-03-13 09:45,XYZ,B,0,
                """)).extracting(row -> row.fill().quantity()).containsExactly(4.0, 1.0, 3.0, 2.0, 0.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-03-13 10:00,,E,P,buy,1,2,       | fills.csv:3: "P" fits 2 contracts
            2026-03-13 10:00,,E,,buy,1,2,        | fills.csv:3: underlying is empty
            2026-03-13 10:00,XYZ,,P,buy,1,2,     | fills.csv:3: id must
            2026-03-13 10:00,XYZ,E,P,buy,-1,2,   | fills.csv:3: side says buy
            2026-03-13 10:00,XYZ,E,P,,1,2,       | fills.csv:3: side "" is neither
            2026-03-13 10:00,XYZ,E,P,buy,1,,     | fills.csv:3: price is empty
            2026-03-13 10:00,XYZ,E,,buy,1,2,100  | fills.csv:3: it has a strike
            10:00,XYZ,E,P,buy,1,2,               | fills.csv:3: time "10:00" is not a date
            2026-03-13 10:00,XYZ,E,Q,buy,1,2,    | not known: Q (line 3)
            """)
    void aDoubtfulRowIsNamedWithItsCause(String row, String message) throws IOException {
        read("time,underlying,id,contractId,side,quantity,price,strike\n2026-03-13 10:00,XYZ,G,P,buy,1,2,\n" + row);

        assertThat(messages).anySatisfy(line -> assertThat(line).contains(message));
    }

    @Test
    void aMisspeltColumnDoesNotTurnOptionsIntoShares() {
        assertThatThrownBy(() -> read("time,underlying,id,contarctId,quantity,price\n2026-03-13 10:00,XYZ,E,P,1,2\n"))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("Did you mean contractId?");
    }

    @Test
    void aDayWithoutTradesIsNoMistake() throws IOException {
        assertThat(read("time,underlying,id,contractId,quantity,price,fee\n")).isEmpty();
    }
}
