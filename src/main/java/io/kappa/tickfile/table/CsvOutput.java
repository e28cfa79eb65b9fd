package io.kappa.tickfile.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.kappa.calendar.Micros;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes CSV that reads back exactly, and whose text a spreadsheet cannot take for a formula. */
public final class CsvOutput {
    private final CsvWriter csv;
    private final List<String> cells = new ArrayList<>();

    public CsvOutput(Writer out) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    }

    /** Writes a whole row of names. */
    public CsvOutput header(String... names) {
        for (String name : names) {
            text(name);
        }
        endRow();
        return this;
    }

    public CsvOutput text(String text) {
        cells.add(Cells.guard(text));
        return this;
    }

    public CsvOutput number(double number) {
        cells.add(digits(number));
        return this;
    }

    /** The shortest digits that read back as this number, with an exponent only if it is tiny or huge. */
    static String digits(double number) {
        String digits = NumberOutput.toString(number, true);
        if (digits.endsWith(".0")) {
            digits = digits.substring(0, digits.length() - 2);
        } else if (digits.indexOf('E') >= 0 && Math.abs(number) >= 1e-9 && Math.abs(number) < 1e15) {
            digits = new BigDecimal(digits).stripTrailingZeros().toPlainString();
        }
        return digits;
    }

    /** ISO-8601, in UTC. */
    public CsvOutput time(long timeMicros) {
        cells.add(Micros.toInstant(timeMicros).toString());
        return this;
    }

    /** A number as a number, null as an empty cell, and anything else as its text. */
    public CsvOutput value(@Nullable Object value) {
        if (value == null) {
            return empty();
        }
        return value instanceof Number number ? number(number.doubleValue()) : text(value.toString());
    }

    public CsvOutput empty() {
        cells.add("");
        return this;
    }

    public void endRow() {
        csv.writeRecord(cells);
        cells.clear();
    }

    /** Must follow the last row. */
    public void flush() {
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
