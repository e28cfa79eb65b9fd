package io.kappa.tickfile.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.calendar.Calendars;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.ColumnChoice;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Each export is of an account with 100 shares of XYZ, and three short puts at 100 that expire on 20 March 2026. */
class PositionExportTest implements ReadListener {
    private final List<BadRow> skipped = new ArrayList<>();

    @TempDir
    Path folder;

    @Override
    public void skipped(BadRow row) {
        skipped.add(row);
    }

    @Override
    public void note(String line) {}

    private ContractFile read(Path file, ColumnChoice columns) {
        return new ContractReader(TickFileSettings.DEFAULTS, symbol -> Calendars.named("nyse"), this)
                .read(
                        file,
                        columns,
                        new Underlyings(List.of("XYZ")),
                        new KnownActions(
                                Map.of(),
                                new SortedTicks(),
                                symbol -> Calendars.named("nyse"),
                                symbol -> SentBefore.NOTHING));
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("positions.csv"), text);
    }

    private void assertIsTheAccount(ContractFile file) {
        assertThat(skipped).isEmpty();
        assertThat(file.shares()).isEqualTo(Map.of("XYZ", 100.0));
        assertThat(file.changes()).singleElement().isInstanceOfSatisfying(Contract.class, put -> {
            assertThat(put.underlying()).isEqualTo("XYZ");
            assertThat(put.type()).isEqualTo(OptionType.PUT);
            assertThat(put.strike()).isEqualTo(100);
            assertThat(put.expiry()).isEqualTo(Instant.parse("2026-03-20T20:00:00Z"));
            assertThat(put.position()).isEqualTo(-3);
            assertThat(put.multiplier()).isEqualTo(100);
            assertThat(put.style()).isEqualTo(ExerciseStyle.AMERICAN);
        });
    }

    @Test
    void readsAFlexQuery() {
        assertIsTheAccount(read(Path.of("src/test/resources/cases/ibkr-positions/positions.csv"), ColumnChoice.NONE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
        "Positions for account Individual ...123 as of 04:00 PM ET, 2026/02/27"

        "Symbol","Description","Qty (Quantity)","Price","Mkt Val (Market Value)","Security Type"
        "XYZ","XYZ INC","100","$100.00","$10,000.00","Equity"
        "XYZ 03/20/2026 100.00 P","PUT XYZ INC $100 EXP 03/20/26","-3","$2.70","-$810.00","Option"
        "Cash & Cash Investments","--","--","--","$500.00","Cash and Money Market"
        "Account Total","--","--","--","$9,690.00","--"
        """, """
        Account Number,Account Name,Symbol,Description,Quantity,Last Price,Current Value,Type
        A1,Individual,SPAXX**,HELD IN MONEY MARKET,,,$500.00,Cash,
        A1,Individual,XYZ,XYZ INC,100,$100.00,$10000.00,Margin,
        A1,Individual, -XYZ260320P100,XYZ MAR 20 2026 $100 PUT,-1,$2.70,-$270.00,Margin,
        A2,Joint, -XYZ260320P100,XYZ MAR 20 2026 $100 PUT,-2,$2.70,-$540.00,Margin,

        "The data and information in this spreadsheet is for your own use."
        """, """
        Account,Symbol,Type,Quantity,Exp Date,DTE,Strike Price,Call/Put,Underlying Last Price
        A1,XYZ,STOCK,100,,,,,100
        A1,XYZ   260320P00100000,OPTION,-3,"Mar 20, 2026",21d,100,Put,100
        """, """
        Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price
        Open Positions,Data,Summary,Stocks,USD,XYZ,100,1,95
        Open Positions,Data,Lot,Stocks,USD,XYZ,100,1,95
        Open Positions,Total,,Stocks,USD,,,,
        Open Positions,Data,Summary,Equity and Index Options,USD,XYZ 20MAR26 100 P,-3,100,2.5
        """, """
        Symbol;Quantity;Side
        XYZ;100;Long
        XYZ Mar 20 '26 $100 Put;3;Short
        """})
    void readsOtherExports(String text) throws IOException {
        assertIsTheAccount(read(write(text), ColumnChoice.NONE));
    }

    @Test
    void takesColumnsOfAnyName() throws IOException {
        ContractFile file = read(
                write("Papier,Bestand\nXYZ260320P00100000,-3\n"),
                ContractReader.parseColumns("id=Papier,position=Bestand"));

        assertThat(file.changes())
                .singleElement()
                .isInstanceOfSatisfying(
                        Contract.class, put -> assertThat(put.position()).isEqualTo(-3));
    }

    @Test
    void reportsAnOptionThatItCannotReadRatherThanTakeItForShares() throws IOException {
        Path file = write("Symbol,Quantity\nXYZ 100 PUT MARCH,-3\n");

        assertThatThrownBy(() -> read(file, ColumnChoice.NONE))
                .hasMessageContaining(":2:")
                .hasMessageContaining("--contract-columns");
    }
}
