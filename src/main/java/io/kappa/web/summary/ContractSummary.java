package io.kappa.web.summary;

import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of one contract and its hedge. Not thread-safe. */
public final class ContractSummary {
    private final String id;
    private final @Nullable Past past;
    private @Nullable OptionPrice lastPrice;
    private @Nullable HedgeSignal lastSignal;
    private long signals;
    private long holdingSignals;
    private double quantityTraded;
    private double psiCostSum;
    private double deltaCostSum;

    /** Samples of the prices, and of the signals that hold a hedge. */
    public record Past(History<OptionPrice> prices, History<HedgeSignal> hedges) {}

    /** The costs are means over the signals that hold a hedge. */
    public record Hedging(HedgeSignal last, long signals, double quantityTraded, double psiCost, double deltaCost) {}

    public ContractSummary(String id, boolean keepsPast) {
        this.id = id;
        this.past = keepsPast ? new Past(History.ofAll(), History.ofAll()) : null;
    }

    public void add(OptionPrice price) {
        lastPrice = price;
        if (past != null) {
            past.prices().add(price, 1);
        }
    }

    void add(HedgeSignal signal) {
        lastSignal = signal;
        signals++;
        quantityTraded += Math.abs(signal.tradeQuantity());
        boolean closes = signal.reason() == HedgeSignal.Reason.UNWIND || signal.reason() == HedgeSignal.Reason.EXPIRY;
        if (closes || signal.psiCost() == null) {
            return;
        }
        holdingSignals++;
        psiCostSum += psiCost(signal);
        deltaCostSum += deltaCost(signal);
        if (past != null) {
            past.hedges().add(signal, 1);
        }
    }

    public String id() {
        return id;
    }

    public @Nullable OptionPrice lastPrice() {
        return lastPrice;
    }

    public boolean hasPosition() {
        return lastPrice != null && lastPrice.position() != 0;
    }

    public Optional<Past> past() {
        return Optional.ofNullable(past);
    }

    public Optional<Hedging> hedging() {
        return Optional.ofNullable(lastSignal)
                .map(last -> new Hedging(
                        last, signals, quantityTraded, psiCostSum / holdingSignals, deltaCostSum / holdingSignals));
    }

    public static double psiCost(HedgeSignal signal) {
        return Math.abs(Objects.requireNonNull(signal.psiCost()));
    }

    /** A put's delta hedge is a short sale, whose size is what compares. */
    public static double deltaCost(HedgeSignal signal) {
        return Math.abs(signal.deltaCost());
    }
}
