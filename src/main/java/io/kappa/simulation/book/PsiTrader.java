package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Trades one book's psi-hedges as the engine signals them, each for itself. */
final class PsiTrader {
    /** A smaller change of a holding is rounding, and no signal. */
    private static final double LEAST_LOTS = 1e-9;

    private final BookAccount account;
    private final QuotedPrices prices;
    private final Map<String, Held> byContractId = new TreeMap<>();

    /** @param lots as of {@code sinceMicros}, before any later split */
    private record Held(String hedgeId, double lots, long sinceMicros) {}

    PsiTrader(BookAccount account, QuotedPrices prices) {
        this.account = account;
        this.prices = prices;
    }

    /**
     * {@code entries} has each position's latest, which shows what the signals so far hold, and in which listed option. A
     * secondary option that is not listed cannot be traded, so its position goes unhedged.
     */
    void follow(Map<String, BookEntry> entries) {
        Set<String> ids = new TreeSet<>(byContractId.keySet());
        ids.addAll(account.bookLots().keySet());
        for (String id : ids) {
            BookEntry entry = entries.get(id);
            Double positionLots = account.bookLots().get(id);
            String wantedId = entry == null || positionLots == null ? null : entry.hedgeContractId();
            Held held = byContractId.remove(id);
            double heldLots = held == null ? 0 : held.lots() * prices.lotsPerLotOf(held.sinceMicros());
            if (held != null && !held.hedgeId().equals(wantedId)) {
                trade(held.hedgeId(), -heldLots);
                heldLots = 0;
            }
            if (entry != null && positionLots != null && wantedId != null && entry.position() != 0) {
                double wantedLots = positionLots * entry.targetQuantity() / entry.position();
                trade(wantedId, wantedLots - heldLots);
                byContractId.put(id, new Held(wantedId, wantedLots, prices.timeMicros()));
            }
        }
    }

    /** The account has settled what has expired. */
    private void trade(String hedgeId, double lots) {
        if (Math.abs(lots) > LEAST_LOTS && Micros.of(prices.terms(hedgeId).expiry()) > prices.timeMicros()) {
            account.tradeOption(hedgeId, lots);
        }
    }
}
