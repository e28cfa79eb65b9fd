package io.kappa.tickfile;

import io.kappa.tickfile.table.CsvOutput;
import java.io.Writer;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** Writes ticks as {@code time,symbol,price} CSV in UTC, which reads back as the same ticks. */
public final class TickCsv implements TickConsumer {
    public static final List<String> HEADER = List.of("time", "symbol", "price");

    /**
     * The first line of a live feed's recording. The reader does not sort such a file, since a replay would then use the ticks
     * that the live worker rejected as late.
     */
    public static final String RECORDING_TITLE = "# Recorded by kappa feed in the order of arrival";

    private final CsvOutput csv;

    public TickCsv(Writer out) {
        csv = new CsvOutput(out).header(HEADER.toArray(String[]::new));
    }

    /** A spreadsheet that saves the file may add a byte-order mark or quotes. */
    static boolean isRecording(String start) {
        return StringUtils.stripStart(start, "\uFEFF\"").startsWith(RECORDING_TITLE);
    }

    @Override
    public void accept(String symbol, long timeMicros, double price) {
        csv.time(timeMicros).text(symbol).number(price).endRow();
    }

    /** Must follow the last tick. */
    public void flush() {
        csv.flush();
    }
}
