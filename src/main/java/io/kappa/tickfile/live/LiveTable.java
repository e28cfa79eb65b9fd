package io.kappa.tickfile.live;

import io.kappa.KappaException;
import io.kappa.tickfile.LiveTicks;
import io.kappa.tickfile.contracts.LiveChain;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.layout.OptionSigns;
import io.kappa.tickfile.layout.PriceLayout;
import io.kappa.tickfile.layout.QuoteDetection;
import io.kappa.tickfile.layout.QuoteLayout;
import io.kappa.tickfile.layout.RowOrder;
import io.kappa.tickfile.layout.RowShape;
import io.kappa.tickfile.layout.SymbolLayout;
import io.kappa.tickfile.layout.TimeLayout;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowReader;
import io.kappa.tickfile.time.Stamp;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One way to read a stream's rows: as ticks, as option quotes, or as either by each row's symbol. */
final class LiveTable {
    private static final int MOST_SYMBOLS_REMEMBERED = 200_000;

    /** Fewer rows may run backwards by chance. */
    private static final int ROWS_THAT_SHOW_AN_ORDER = 20;

    final RowShape shape;
    private final DecodedFile opening;
    private final Dialect dialect;
    private final TimeLayout time;
    private final Stamp stamp = new Stamp();
    private final Map<String, Boolean> isOptionBySymbol = new HashMap<>();
    private @Nullable SymbolLayout symbols;
    private @Nullable LiveTicks ticks;
    private @Nullable LiveChain chain;

    private LiveTable(DecodedFile opening, Dialect dialect, RowShape shape, TimeLayout time) {
        this.opening = opening;
        this.dialect = dialect;
        this.shape = shape;
        this.time = time;
    }

    /**
     * Empty if there are no rows of data yet.
     *
     * @throws KappaException if the layout is in doubt
     */
    static Optional<LiveTable> detect(DecodedFile opening, StreamSettings settings, Gate gate) {
        OptionSigns signs = OptionSigns.of(opening, LiveChain::isOptionSymbol);
        boolean isChainAlone = signs.hasOptionColumn()
                || !settings.quotes().columns().references().isEmpty()
                || (!signs.symbolColumns().isEmpty() && !signs.hasOtherSymbols());
        if (isChainAlone) {
            Optional<LiveTable> table = ofChain(opening, settings, gate);
            if (!signs.hasOptionColumn()) {
                table.ifPresent(its -> its.allowTicks(signs, settings, gate));
            }
            return table;
        }
        return tickLayout(opening, settings).flatMap(layout -> {
            if (!isBySymbol(layout, signs)) {
                return ofChain(opening, settings, gate);
            }
            requireFit(layout, opening, settings);
            LiveTable table = new LiveTable(opening, layout.dialect(), layout.shape(), layout.time());
            table.addTicks(layout, settings, gate);
            if (layout.prices().columns() instanceof PriceLayout.BidAndAsk && hasSymbolColumn(layout)) {
                table.allowQuotes(settings, gate);
            }
            return Optional.of(table);
        });
    }

    private static Optional<Layout> tickLayout(DecodedFile opening, StreamSettings settings) {
        return Layout.detect(opening, settings.ticks().hints(), settings.ticks().symbol());
    }

    private static boolean hasSymbolColumn(Layout layout) {
        return layout.symbols() instanceof SymbolLayout.InColumn;
    }

    /** Whether the column that gives a tick its symbol is the only one to name options, and so tells the two apart. */
    private static boolean isBySymbol(Layout layout, OptionSigns signs) {
        return signs.symbolColumns().stream()
                .allMatch(index -> layout.symbols() instanceof SymbolLayout.InColumn in && in.column() == index);
    }

    private static void requireFit(Layout layout, DecodedFile opening, StreamSettings settings) {
        if (layout.symbols() instanceof SymbolLayout.Fixed fixed
                && fixed.isFromFileName()
                && !settings.isNamedByUser()) {
            throw new KappaException(settings.name() + ": no column names the symbol. Give it with --symbol, or its"
                    + " column with --columns symbol=NAME.");
        }
        if (layout.order() == RowOrder.NEWEST_FIRST
                && opening.head(layout.dialect()).size() >= ROWS_THAT_SHOW_AN_ORDER) {
            throw new KappaException(
                    settings.name() + ": the rows run newest first, so all but the first would be late."
                            + " Send them with kappa publish, which sorts them.");
        }
    }

    private static Optional<LiveTable> ofChain(DecodedFile opening, StreamSettings settings, Gate gate) {
        try {
            return quoteLayout(opening, settings).map(layout -> {
                LiveTable table = new LiveTable(
                        opening,
                        layout.dialect(),
                        layout.shape(),
                        layout.times().layout());
                table.addChain(layout, settings, gate);
                return table;
            });
        } catch (KappaException e) {
            throw new KappaException(
                    e.getMessage() + " The rows name options, so their prices are not taken for ticks.", e);
        }
    }

    private static Optional<QuoteLayout> quoteLayout(DecodedFile opening, StreamSettings settings) {
        return QuoteDetection.detect(
                opening,
                settings.ticks().hints(),
                settings.quotes(),
                new QuoteDetection.Context(LiveChain::isOptionSymbol, false));
    }

    /** Rows of the underlying may follow those of its options. */
    private void allowTicks(OptionSigns signs, StreamSettings settings, Gate gate) {
        try {
            tickLayout(opening, settings)
                    .filter(layout -> !signs.symbolColumns().isEmpty() && isBySymbol(layout, signs))
                    .ifPresent(layout -> addTicks(layout, settings, gate));
        } catch (KappaException e) {
            // Then every row is read as an option's.
        }
    }

    /** Rows of options may follow those of their underlying. */
    private void allowQuotes(StreamSettings settings, Gate gate) {
        try {
            quoteLayout(opening, settings).ifPresent(layout -> addChain(layout, settings, gate));
        } catch (KappaException e) {
            // Then an option's row is a bad one.
        }
    }

    private void addTicks(Layout layout, StreamSettings settings, Gate gate) {
        symbols = layout.symbols();
        ticks = new LiveTicks(
                settings.name(),
                layout,
                settings.ticks(),
                symbol -> settings.instruments().apply(symbol).calendar(),
                gate::tick);
    }

    private void addChain(QuoteLayout layout, StreamSettings settings, Gate gate) {
        chain = new LiveChain(
                settings.name(),
                layout,
                settings.ticks(),
                settings.quotes(),
                settings.instruments(),
                gate::quote,
                gate::spot);
    }

    RowReader rowsOf(String lines, long firstLine) {
        return opening.rowsOf(lines, firstLine, dialect);
    }

    /** Throws an {@link IllegalArgumentException} with the cause if the row is bad. */
    void read(Row row) {
        if (ticks != null && !namesAnOption(row)) {
            ticks.read(row);
        } else if (chain != null) {
            chain.read(row);
        } else {
            throw new IllegalArgumentException("it names an option, and has no bid and ask to make a quote of");
        }
    }

    /** A user who gives an option's symbol to a whole file means its prices to be ticks. */
    private boolean namesAnOption(Row row) {
        if (isOptionBySymbol.size() > MOST_SYMBOLS_REMEMBERED) {
            isOptionBySymbol.clear();
        }
        return symbols instanceof SymbolLayout.InColumn
                && isOptionBySymbol.computeIfAbsent(symbols.read(row), LiveChain::isOptionSymbol);
    }

    boolean hasTime(Row row) {
        return time.read(row, stamp);
    }

    /** Whether the row is a header that names other columns than the rows above it have. */
    boolean isNewHeader(Row row) {
        return !dialect.hasKeys() && !hasTime(row) && !shape.repeatsHeader(row) && RowShape.isHeader(row);
    }

    /** The first of these lines that is a new header and follows a row of data, counted from 1. 0 if there is none. */
    long lineOfNewHeader(String lines, boolean followsRows) {
        try (RowReader rows = rowsOf(lines, 1)) {
            for (boolean hasRows = followsRows; rows.next(); hasRows |= hasTime(rows.row())) {
                if (hasRows && isNewHeader(rows.row())) {
                    return rows.row().line();
                }
            }
            return 0;
        }
    }

    /** Call when no more rows are at hand. */
    void flush() {
        if (chain != null) {
            chain.flush();
        }
    }

    String form() {
        return opening.describe(dialect);
    }

    /** How the rows are read. It changes when they show something new. */
    String description() {
        boolean hasOptions = ticks == null || isOptionBySymbol.containsValue(true);
        boolean hasTicks = !hasOptions || isOptionBySymbol.containsValue(false);
        return Stream.of(
                        ticks != null && hasTicks ? ticks.description() : "",
                        chain != null && hasOptions ? chain.description() : "")
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
    }
}
