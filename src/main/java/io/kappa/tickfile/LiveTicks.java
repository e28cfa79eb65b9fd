package io.kappa.tickfile;

import io.kappa.calendar.TradingCalendar;
import io.kappa.tickfile.Instruments.Instrument;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.layout.PriceLayout;
import io.kappa.tickfile.table.Row;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** Turns a stream's rows into ticks one by one, in the order in which they come. */
public final class LiveTicks {
    private final Instruments instruments;
    private final TickRows rows;
    private final TickRows.Prices prices;
    private final Map<Instrument, TopOfBook> books = new HashMap<>();

    public LiveTicks(
            String name,
            Layout layout,
            TickFileSettings settings,
            Function<String, TradingCalendar> calendars,
            TickConsumer ticks) {
        Layout forward = layout.oldestFirst();
        instruments = new Instruments(name, forward, settings, calendars);
        rows = new TickRows(forward, instruments, false);
        if (layout.prices().columns() instanceof PriceLayout.Single) {
            prices = (instrument, timeMicros, price, unused) -> ticks.accept(instrument.symbol, timeMicros, price);
        } else {
            prices = (instrument, timeMicros, bid, ask) -> {
                TopOfBook book = books.computeIfAbsent(instrument, TopOfBook::new);
                book.update(timeMicros, bid, ask);
                if (book.hasBothSides()) {
                    ticks.accept(instrument.symbol, timeMicros, book.mid());
                }
            };
        }
    }

    /** Throws an {@link IllegalArgumentException} with the cause if the row is bad. */
    public void read(Row row) {
        try {
            rows.read(row, prices);
        } catch (BadCell bad) {
            throw new IllegalArgumentException(bad.reason(), bad);
        }
    }

    /** How the rows are read. It changes when they show something new. */
    public String description() {
        return rows.description()
                + (instruments.hasFallenBackAtNoon()
                        ? "; the times look like a 12-hour clock without AM or PM, so the afternoon's will be rejected as late"
                        : "");
    }
}
