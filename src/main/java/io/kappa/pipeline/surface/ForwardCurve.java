package io.kappa.pipeline.surface;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The forward and the discount factor of any expiry, from those that parity gave. Between two of them, their logarithms
 * run evenly, with the declared dividends taken out.
 */
final class ForwardCurve {
    /** The most by which the spot is taken to lie from the price that the options are on, as a log. */
    static final double MOST_SPOT_ERROR = 0.1;

    // The spot's error shows in an expiry that is this near, against one that is far enough to show the true carry.
    private static final double NEAR_YEARS = 7 / 365.0;
    private static final double FAR_YEARS = 21 / 365.0;

    /** The carry to an expiry much nearer than this is too noisy to be carried on beyond it. */
    private static final double TRUSTED_CARRY_YEARS = 0.1;

    private final Forward.Outset outset;
    private final NavigableMap<Double, Node> byYears = new TreeMap<>();

    /**
     * A closing price lags the closing quotes, and a live one is noisy. As a yield that would spoil theta, so a European
     * option takes it as a scale. An American one can be exercised at the spot, and so does not.
     */
    private final double logSpotError;

    /** @param logGrowth from the spot to the forward, dividends aside */
    private record Node(double years, double logGrowth, double rate) {}

    ForwardCurve(Forward.Outset outset, Collection<ExpirySlice> slices) {
        this.outset = outset;
        for (ExpirySlice slice : slices) {
            ExpirySlice.Parity parity = slice.parity();
            if (parity != null) {
                Carry carry = new Forward.Outset(slice.fitMicros(), slice.spot(), outset.dividends())
                        .reaching(parity.forward(), parity.rate(), 1, slice.expiry(), UnderlyingKind.SPOT)
                        .carry();
                double years = outset.yearsTo(slice.expiry());
                byYears.put(years, new Node(years, (carry.rate() - carry.dividendYield()) * years, parity.rate()));
            }
        }
        Map.Entry<Double, Node> far = byYears.ceilingEntry(FAR_YEARS);
        double error = far == null || byYears.firstKey() > NEAR_YEARS
                ? 0
                : between(byYears.firstEntry().getValue(), far.getValue(), 0).logGrowth();
        logSpotError = Math.abs(error) < MOST_SPOT_ERROR ? error : 0;
    }

    /** For an option with the contract's other terms. With no parity anywhere, its own rate and yield hold. */
    Forward of(Contract contract, Instant expiry) {
        Carry stated = Carry.of(contract);
        if (byYears.isEmpty()) {
            return outset.with(stated, expiry, contract.underlyingKind());
        }
        Node node = at(outset.yearsTo(expiry), stated.rate() - stated.dividendYield());
        Carry implied = new Carry(node.rate(), node.rate() - node.logGrowth() / node.years(), 1);
        double price = outset.with(implied, expiry, UnderlyingKind.SPOT).price();
        double spotScale = contract.style() == ExerciseStyle.EUROPEAN ? Math.exp(logSpotError) : 1;
        return outset.reaching(price, node.rate(), spotScale, expiry, contract.underlyingKind());
    }

    private Node at(double years, double statedGrowth) {
        Map.Entry<Double, Node> before = byYears.floorEntry(years);
        Map.Entry<Double, Node> after = byYears.higherEntry(years);
        if (after != null) {
            return between(before == null ? new Node(0, logSpotError, 0) : before.getValue(), after.getValue(), years);
        }
        Node last = byYears.lastEntry().getValue();
        double trust = 1 / (1 + Math.pow(TRUSTED_CARRY_YEARS / last.years(), 2));
        double growth = trust * (last.logGrowth() - logSpotError) / last.years() + (1 - trust) * statedGrowth;
        // No contract may state a growth beyond 100% a year either.
        return new Node(
                years, last.logGrowth() + Math.max(-1, Math.min(growth, 1)) * (years - last.years()), last.rate());
    }

    private static Node between(Node from, Node to, double years) {
        double share = (years - from.years()) / (to.years() - from.years());
        double interest = (1 - share) * from.rate() * from.years() + share * to.rate() * to.years();
        return new Node(years, (1 - share) * from.logGrowth() + share * to.logGrowth(), interest / years);
    }
}
