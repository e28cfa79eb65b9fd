package io.kappa.tickfile.layout;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a stream's first rows leave open, though a whole file of only those rows would not. Each doubt is a reason to wait
 * for more, and names the flag that would settle it at once.
 *
 * @param free the columns that the time and the symbol have left
 */
record EarlyDoubts(Sample sample, Hints hints, List<Column> free, PriceLayout prices) {
    /** So many show how numbers move. It is also what {@code tail -f} starts with. */
    private static final int TELLING_ROWS = 10;

    void raise(boolean isSymbolKnown) {
        boolean givesMids = !(prices.columns() instanceof PriceLayout.Single);
        if (hints.wantsMids() != null && hints.wantsMids() != givesMids) {
            throw sample.doubt(
                    "the rows have no " + (givesMids ? "trades" : "quotes") + " among " + sample.listColumns(),
                    "Leave out --prices, or name the columns with --columns.");
        }
        if (!sample.file().mayGrow()) {
            return;
        }
        if (givesMids && hints.wantsMids() == null && mayHaveTrades()) {
            throw sample.doubt(
                    "there are only quotes so far, but trades may follow", "Add --prices quotes or --prices trades.");
        }
        if (!givesMids && prices.filters().isEmpty() && !hints.columns().mentions(Role.TYPE)) {
            free.stream().filter(this::mayTellQuotes).findFirst().ifPresent(column -> {
                throw sample.doubt(
                        "by " + column.label() + ", the rows could be quotes or trades",
                        "If they are all trades, add --columns type=none.");
            });
        }
        if (isShort() && isPriceAGuess()) {
            throw sample.doubt(
                    "it takes " + TELLING_ROWS + " rows to tell the price among " + sample.listColumns(),
                    "Name it with --columns, such as --columns price=2 or --columns bid=2,ask=3.");
        }
        if (isShort() && !isSymbolKnown && !hints.columns().mentions(Role.SYMBOL) && mayHaveSymbols()) {
            throw sample.doubt(
                    "it takes " + TELLING_ROWS + " rows to tell whether the symbol is among " + sample.listColumns(),
                    "Name its column with --columns symbol=NAME, or give it with --symbol.");
        }
    }

    private boolean isShort() {
        return sample.rows().size() < TELLING_ROWS;
    }

    private boolean mayHaveTrades() {
        return prices.columns() instanceof PriceLayout.OneSide
                || (!isPriceStated()
                        && !Databento.wroteBookUpdates(sample)
                        && sample.named(Role.PRICE).anyMatch(free::contains));
    }

    /** Bids alone cannot show whether they stay below the asks. */
    private boolean mayTellQuotes(Column column) {
        return Events.mentionsQuotes(column) && (isShort() || column.isConstant());
    }

    private boolean isPriceStated() {
        return Stream.of(Role.PRICE, Role.BID, Role.ASK).anyMatch(hints.columns()::mentions);
    }

    /** The only number of a row without names is its price. Under an unknown name, it may be a heartbeat's count. */
    private boolean isPriceAGuess() {
        long numbers =
                free.stream().filter(column -> column.content().isNumber()).count();
        return !isPriceStated()
                && !sample.columns().get(prices.columns().last()).hasKnownName()
                && (sample.hasNames() || numbers > 1);
    }

    private boolean mayHaveSymbols() {
        return free.stream().anyMatch(column -> !column.hasKnownName() && SymbolDetection.isName(column));
    }
}
