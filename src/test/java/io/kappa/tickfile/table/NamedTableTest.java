package io.kappa.tickfile.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamedTableTest {
    @TempDir
    Path folder;

    @Test
    void readsASpreadsheetsExport() throws IOException {
        NamedTable table = table("Book, as of May\r\n;;\r\n;HEDGE STRIKE;Rate;tau;Desk\r\n0;4.500;2,5 %;1,5min;A\r\n");
        NamedTable.Entry entry = table.iterator().next();

        assertThat(entry.line()).isEqualTo(4);
        assertThat(entry.number("hedgeStrike")).isEqualTo(4500);
        assertThat(entry.fraction("rate")).isEqualTo(0.025);
        assertThat(table.unknownColumns()).containsExactly("Desk");
    }

    @Test
    void readsJsonLines() throws IOException {
        NamedTable.Entry entry =
                table("{\"rate\":0.05,\"hedge_strike\":90.125}").iterator().next();

        assertThat(entry.number("hedgeStrike")).isEqualTo(90.125);
    }

    @Test
    void refusesANumberThatReadsTwoWays() throws IOException {
        NamedTable.Entry entry = table("hedgeStrike;rate\n4.500;0\n").iterator().next();

        assertThatThrownBy(() -> entry.number("hedgeStrike")).hasMessageStartingWith("hedgeStrike \"4.500\" could");
    }

    @Test
    void noticesARowWithTooManyCells() throws IOException {
        NamedTable.Entry entry =
                table("hedgeStrike,rate\n4,500,0.05\n").iterator().next();

        assertThatThrownBy(entry::requireAligned).hasMessageContaining("it has 3 cells, but the header has 2");
    }

    @Test
    void refusesAMissingOrAmbiguousHeader() {
        assertThatThrownBy(() -> table("1,2\n")).hasMessageContaining("no row names the columns");
        assertThatThrownBy(() -> table("rate,Rate\n1,2\n")).hasMessageContaining(":1: two columns are named");
        assertThatThrownBy(() -> table("rate\n1\n").require("rate", "tau")).hasMessageContaining("lacks tau");
    }

    private NamedTable table(String text) throws IOException {
        return NamedTable.read(
                Files.writeString(folder.resolve("t.csv"), text, UTF_16), List.of("hedgeStrike", "rate", "tau"));
    }
}
