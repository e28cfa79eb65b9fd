package io.kappa.pipeline.price;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The sigma that each contract's last usable quote implied. When quotes stop, prices go on with these, since a change to the
 * model's sigma would bring trades for no move of the market. Each is stored as a part.
 */
final class LastImpliedSigmas {
    static final String PREFIX = "implied/";

    private final TradingCalendar calendar;
    private final ChangedParts changed;
    private final Map<String, LastImplied> byContractId = new HashMap<>();

    private record LastImplied(double sigmaPerSqrtSecond, long quoteMicros) {}

    LastImpliedSigmas(TradingCalendar calendar, ChangedParts changed) {
        this.calendar = calendar;
        this.changed = changed;
    }

    /** Per root second. NaN if there is none. */
    double of(String contractId) {
        LastImplied last = byContractId.get(contractId);
        return last == null ? Double.NaN : last.sigmaPerSqrtSecond();
    }

    /**
     * Takes what all the quotes imply now. A contract that its expiry's other quotes have left behind loses its sigma, as a
     * smile through those is the better guide.
     */
    void update(List<LatticeCache.Implied> quotes) {
        Map<Instant, Long> newestUsableMicros = new HashMap<>();
        for (LatticeCache.Implied implied : quotes) {
            if (implied.problem() == null) {
                long quoteMicros = implied.quoted().quote().timeMicros();
                newestUsableMicros.merge(implied.quoted().contract().expiry(), quoteMicros, Math::max);
                put(implied.quoted().contract().id(), new LastImplied(implied.sigma(), quoteMicros));
            }
        }
        for (LatticeCache.Implied implied : quotes) {
            Contract contract = implied.quoted().contract();
            LastImplied last = implied.problem() == null ? null : byContractId.get(contract.id());
            Long newestMicros = last == null ? null : newestUsableMicros.get(contract.expiry());
            if (last != null
                    && newestMicros != null
                    && (implied.problem() != OptionQuote.Problem.STALE
                            || calendar.tradingMicrosAt(newestMicros) - calendar.tradingMicrosAt(last.quoteMicros())
                                    > QuoteRule.FRESH_MICROS)) {
                remove(contract.id());
            }
        }
    }

    void remove(String contractId) {
        if (byContractId.remove(contractId) != null) {
            changed.delete(PREFIX + contractId);
        }
    }

    void restorePart(String name, ByteBuffer in) {
        byContractId.put(name.substring(PREFIX.length()), new LastImplied(in.getDouble(), in.getLong()));
    }

    private void put(String contractId, LastImplied last) {
        if (!last.equals(byContractId.put(contractId, last))) {
            changed.put(
                    PREFIX + contractId,
                    out -> out.putDouble(last.sigmaPerSqrtSecond()).putLong(last.quoteMicros()));
        }
    }
}
