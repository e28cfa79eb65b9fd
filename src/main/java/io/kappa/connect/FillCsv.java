package io.kappa.connect;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.kappa.calendar.Micros;
import io.kappa.pipeline.Fill;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** Fills as the rows of a file that {@code --fills} reads. */
public final class FillCsv {
    public static final List<String> HEADER =
            List.of("time", "underlying", "id", "contractId", "quantity", "price", "fee");

    private FillCsv() {}

    public static String[] cells(String underlying, Fill fill) {
        return new String[] {
            Micros.toInstant(fill.timeMicros()).toString(),
            underlying,
            fill.id(),
            Objects.requireNonNullElse(fill.contractId(), ""),
            Double.toString(fill.quantity()),
            Double.toString(fill.price()),
            Double.toString(fill.fee())
        };
    }

    static String text(List<String[]> rows) {
        StringWriter text = new StringWriter();
        try (CsvWriter out = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
            out.writeRecord(HEADER);
            rows.forEach(out::writeRecord);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().strip();
    }
}
