package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.tickfile.QuoteConsumer;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickConsumer;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.QuoteHints;
import io.kappa.tickfile.layout.QuoteLayout;
import io.kappa.tickfile.table.Row;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a stream's rows of option quotes into quotes one by one. Each goes to the contract that its row names, since a stream
 * knows of neither a contracts file nor actions. The underlying's price beside the quotes gives one tick for each time.
 */
public final class LiveChain {
    private final QuoteLayout layout;
    private final QuoteHints hints;
    private final Function<String, TradingCalendar> calendars;
    private final QuoteConsumer quotes;
    private final Set<String> remarks = new LinkedHashSet<>();
    private final QuotedContracts contracts;
    private final RowContracts targets;
    private final RowTimes rowTimes;
    private final ChainSpots spots;
    private final Map<QuotedSeries, Contract> listed = new HashMap<>();
    private final Map<String, List<Number>> lastSpots = new HashMap<>();
    private long lastMicros;

    /** Throws a {@link KappaException} if the rows have no times of their own. */
    public LiveChain(
            String name,
            QuoteLayout layout,
            TickFileSettings settings,
            QuoteHints hints,
            Function<String, InstrumentSettings> instruments,
            QuoteConsumer quotes,
            TickConsumer ticks) {
        if (layout.times().isSnapshot()) {
            throw new KappaException(name + ": this chain is one snapshot, as its rows have no times of their own."
                    + " Send it with kappa publish --quotes.");
        }
        this.layout = layout;
        this.hints = hints;
        this.quotes = quotes;
        calendars = symbol -> instruments.apply(symbol).calendar();
        // The readers look here for the ticks of other files, and a stream has none. Closing frees its scratch file.
        SortedTicks none = new SortedTicks();
        none.close();
        KnownActions actions = new KnownActions(Map.of(), none, calendars, symbol -> SentBefore.NOTHING);
        contracts = new QuotedContracts(
                none,
                List.of(),
                actions,
                hints,
                symbol -> instruments.apply(symbol).pricing().premiumUnit(),
                remarks);
        targets = new RowContracts(
                layout,
                new ContractTimes(layout.dayOrder(), settings, calendars),
                new StrikeScale(layout, hints.strikeScale(), none, remarks),
                new Underlyings(Stream.ofNullable(settings.symbol()).toList()),
                actions,
                contracts);
        rowTimes = new RowTimes(layout.times(), settings.zone(), remarks);
        spots = new ChainSpots((underlying, timeMicros, price) -> {
            // The rows of one time may come in several pieces.
            List<Number> spot = List.of(timeMicros, price);
            if (!spot.equals(lastSpots.put(underlying, spot))) {
                ticks.accept(underlying, timeMicros, price);
            }
        });
        remarks.add(layout.times().layout().description());
    }

    /** Whether the text gives an option's terms, in any of the forms that kappa knows. */
    public static boolean isOptionSymbol(String text) {
        return OptionSymbol.parseAnyForm(text).isPresent();
    }

    /** Throws an {@link IllegalArgumentException} with the cause if the row is bad. */
    public void read(Row row) {
        layout.requireWhole(row);
        rowTimes.read(row);
        for (QuoteLayout.OptionCells option : layout.options()) {
            if (option.isListedIn(row)) {
                read(row, option);
            }
        }
    }

    private void read(Row row, QuoteLayout.OptionCells option) {
        QuotedContracts.Target target = targets.of(row, option);
        String underlying = target.underlying();
        long timeMicros = rowTimes.micros(underlying, calendars.apply(underlying), false);
        Contract contract = contractOf(target);
        if (timeMicros == RowTimes.NO_SESSION || (contract != null && Micros.of(contract.expiry()) < timeMicros)) {
            return;
        }
        OptionQuote quote = new OptionQuote(
                contract == null ? QuoteLayout.cell(row, option.id()) : contract.id(),
                timeMicros,
                premium(row, option.bid()),
                premium(row, option.ask()));
        if (timeMicros != lastMicros) {
            flush();
            lastMicros = timeMicros;
        }
        quotes.accept(underlying, quote, contract);
        double spot = targets.isSpotOf(target) ? layout.spot(row) : Double.NaN;
        if (spot > 0) {
            Instant forwardsExpiry = targets.forwardsExpiry(target);
            remarks.add("the underlying's price from "
                    + (forwardsExpiry == null ? "the chain" : "the forward of the nearest expiry so far"));
            spots.add(underlying, timeMicros, spot, forwardsExpiry);
        }
    }

    private double premium(Row row, int column) {
        return QuoteLayout.number(row, column, layout.mark()) / hints.premiumScale();
    }

    private @Nullable Contract contractOf(QuotedContracts.Target target) {
        QuotedSeries series = target.series();
        return series == null
                ? null
                : listed.computeIfAbsent(series, unused -> contracts.listed(target.underlying(), series));
    }

    /** Passes on the spot of the last rows, which waits so as to follow the quotes of its time. */
    public void flush() {
        spots.flush();
    }

    /** How the rows are read. It changes when they show something new. */
    public String description() {
        return "option quotes; " + String.join("; ", remarks);
    }
}
