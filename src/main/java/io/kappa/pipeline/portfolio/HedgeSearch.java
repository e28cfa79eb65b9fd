package io.kappa.pipeline.portfolio;

import io.kappa.pipeline.Contract;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * Finds a few whole lots that leave the least of the risk's price plus the spread.
 *
 * <p>One <em>anchor</em> carries the delta: the underlying or, with options alone, the option whose delta is cheapest. Every other
 * option is taken together with as much of the anchor as cancels its delta, which is the paper's psi-hedge. The search adds
 * the pair that gains most, sizes the earlier ones again, and stops when no pair gains enough.
 */
final class HedgeSearch {
    private static final int MOST_OPTIONS = 8;

    /** A trade must gain this share of the risk's price. That keeps the hedge still between real changes. */
    private static final double LEAST_GAIN = 0.05;

    private static final int RESIZING_ROUNDS = 4;

    private final double riskPrice;
    private final Proposal proposal;
    private final List<Tradable> options;
    private final Tradable anchor;

    private record Step(Tradable option, double quantity, double gain) {}

    private HedgeSearch(Proposal start, double riskPrice, List<Tradable> options, Tradable anchor) {
        this.riskPrice = riskPrice;
        this.options = options;
        this.anchor = anchor;
        proposal = start;
    }

    static Proposal best(Exposure book, HedgeMarket market, double riskPrice) {
        Proposal rolled = closingExpiring(book, market, riskPrice);
        List<Tradable> options = new ArrayList<>(market.byAccount.values());
        options.removeAll(Set.copyOf(market.expiring));
        Tradable anchor = options.stream()
                .filter(tradable -> tradable.deltaRisk() != 0)
                .min(Comparator.comparingDouble(tradable -> costOfDelta(tradable, riskPrice)))
                .orElse(null);
        if (anchor == null) {
            return rolled;
        }
        options.remove(anchor);
        Proposal found = new HedgeSearch(closingExpiring(book, market, riskPrice), riskPrice, options, anchor).search();
        return rolled.aim() - found.aim() > LEAST_GAIN * rolled.priceOfRisk() ? found : rolled;
    }

    private static Proposal closingExpiring(Exposure book, HedgeMarket market, double riskPrice) {
        Proposal proposal = new Proposal(book, riskPrice);
        market.expiring.forEach(hedge -> proposal.set(hedge, Math.rint(-hedge.held)));
        return proposal;
    }

    /** The spread and the price of the other risks that come with a unit of delta. Shares, where allowed, always win. */
    private static double costOfDelta(Tradable tradable, double riskPrice) {
        if (tradable.account.equals(Ledger.SHARES)) {
            return -1;
        }
        Exposure others = new Exposure();
        others.change(tradable.shocks, 0, 1);
        others.gains[0] = 0;
        return (tradable.cost + riskPrice * others.risk()) / Math.abs(tradable.deltaRisk());
    }

    private Proposal search() {
        flattenDelta();
        List<Tradable> chosen = new ArrayList<>();
        while (chosen.size() < MOST_OPTIONS) {
            Step best = null;
            double variance = proposal.exposure.variance();
            for (Tradable option : options) {
                Step step = bestStep(option, variance);
                best = (best == null || step.gain() > best.gain()) && !chosen.contains(option) ? step : best;
            }
            if (best == null || !(best.gain() > LEAST_GAIN * proposal.priceOfRisk())) {
                break;
            }
            chosen.add(best.option());
            take(best);
            for (int round = 0; round < RESIZING_ROUNDS; round++) {
                chosen.forEach(this::resize);
            }
        }
        return proposal;
    }

    /** A trade that later ones have made needless is dropped. */
    private void resize(Tradable option) {
        double risksPrice = proposal.priceOfRisk();
        take(new Step(option, 0, 0));
        Step step = bestStep(option, proposal.exposure.variance());
        if (step.gain() > LEAST_GAIN * risksPrice) {
            take(step);
        }
    }

    private void take(Step step) {
        proposal.set(step.option(), step.quantity());
        flattenDelta();
    }

    private void flattenDelta() {
        proposal.set(anchor, wholeLots(proposal.quantity(anchor) - proposal.exposure.gains[0] / anchor.deltaRisk()));
    }

    private static double wholeLots(double quantity) {
        return 0 + Math.rint(Math.max(-Contract.MAX_POSITION, Math.min(quantity, Contract.MAX_POSITION)));
    }

    /** For an option that is not traded yet. With x of its pair, the variance is now + 2 slope x + bend x^2. */
    private Step bestStep(Tradable option, double variance) {
        double ratio = option.deltaRisk() / anchor.deltaRisk();
        double anchorTrade = proposal.quantity(anchor);
        double ownNoise = option.shocks.noise() * option.shocks.noise();
        double anchorNoise = anchor.shocks.noise() * anchor.shocks.noise();
        double slope = option.held * ownNoise - ratio * (anchor.held + anchorTrade) * anchorNoise;
        double bend = ownNoise + ratio * ratio * anchorNoise;
        double[] book = proposal.exposure.gains;
        for (int shock = 1; shock < book.length; shock++) {
            double ofPair = option.shocks.gains()[shock] - ratio * anchor.shocks.gains()[shock];
            slope += book[shock] * ofPair;
            bend += ofPair * ofPair;
        }
        // The anchor's part may as well cancel some of its present trade as add to it.
        double adding = cheapestAt(option.cost + Math.abs(ratio) * anchor.cost, variance, slope, bend);
        double cancelling = cheapestAt(option.cost, variance, slope, bend);
        double bestQuantity = 0;
        double bestGain = 0;
        double risk = Math.sqrt(variance);
        for (int trial = 0; trial < 3; trial++) {
            double quantity = wholeLots(trial == 0 ? -option.held : trial == 1 ? adding : cancelling);
            if (quantity != 0) {
                double riskAfter = Math.sqrt(Math.max(0, variance + (2 * slope + bend * quantity) * quantity));
                double gain = riskPrice * (risk - riskAfter)
                        - option.cost * Math.abs(quantity)
                        - anchor.cost * (Math.abs(anchorTrade - ratio * quantity) - Math.abs(anchorTrade));
                bestQuantity = gain > bestGain ? quantity : bestQuantity;
                bestGain = Math.max(gain, bestGain);
            }
        }
        return new Step(option, bestQuantity, bestGain);
    }

    /** The x that makes riskPrice * risk + cost * |x| least. It stops short of the least risk, where a further lot saves its cost. */
    private double cheapestAt(double cost, double variance, double slope, double bend) {
        double room = riskPrice * riskPrice * bend - cost * cost;
        if (!(room > 0)) {
            return 0;
        }
        double leastVariance = Math.max(0, variance - slope * slope / bend);
        double shortfall = cost * Math.sqrt(leastVariance / (bend * room));
        return Math.copySign(Math.max(0, Math.abs(slope) / bend - shortfall), -slope);
    }
}
