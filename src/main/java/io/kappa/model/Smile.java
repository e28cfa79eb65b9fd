package io.kappa.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;

/**
 * A sigma for any strike of one expiry, from those of some. Between the quoted strikes, prices are monotone and convex
 * in the strike. A quote that would break that is passed over. Beyond them, sigma stays level.
 *
 * <p>Between two strikes, the call's price is their chord, less the sag that their mean sigma would give. That is exact
 * for a level smile. Where two sags would bend the wrong way at a strike, both are scaled down.
 */
public final class Smile {
    private final double forward;
    private final double dividends;
    private final double rootSeconds;
    private final BlackFormula formula = new BlackFormula(0, 0, 0);
    private final List<Knot> knots = new ArrayList<>();
    private final double[] sagShares;

    /** The strike has the dividends added, and the call is not discounted. */
    private record Knot(double strike, double sigma, double call) {}

    /** The pricer gives the expiry and tau, and must have no extra variance. There must be a strike. */
    public Smile(ContractPricer pricer, double spot, SortedMap<Double, Double> sigmaByStrike) {
        Expiry expiry = pricer.plain().expiry();
        forward = spot * Math.exp((expiry.rate() - expiry.yield()) * expiry.years());
        dividends = pricer.forwardDividends();
        rootSeconds = Math.sqrt(pricer.plain().parameters().effectiveSeconds(expiry.tradingSeconds()));
        sigmaByStrike.forEach((strike, sigma) -> addToHull(new Knot(
                strike + dividends, sigma, call(strike + dividends, sigma).price())));
        for (int left = 0; left < knots.size() - 1; left++) {
            if (chord(left) > 0) {
                lower(left + 1, knots.get(left).call());
            }
        }
        for (int left = knots.size() - 2; left >= 0; left--) {
            if (chord(left) < -1) {
                lower(
                        left,
                        knots.get(left + 1).call()
                                + knots.get(left + 1).strike()
                                - knots.get(left).strike());
            }
        }

        sagShares = new double[knots.size() - 1];
        Arrays.fill(sagShares, 1);
        for (int knot = 0; knot <= sagShares.length && sagShares.length > 0; knot++) {
            boolean isFirst = knot == 0;
            boolean isLast = knot == sagShares.length;
            double room = (isLast ? 0 : chord(knot)) - (isFirst ? -1 : chord(knot - 1));
            double needed = (isFirst ? 0 : sagSlope(knot - 1, knot)) - (isLast ? 0 : sagSlope(knot, knot));
            for (int side = Math.max(0, knot - 1);
                    needed > Math.max(0, room) && side <= Math.min(knot, sagShares.length - 1);
                    side++) {
                sagShares[side] = Math.min(sagShares[side], Math.max(0, room) / needed);
            }
        }
    }

    /** Per root second. */
    public double sigmaAt(double strike) {
        double shifted = strike + dividends;
        int found = Collections.binarySearch(knots, new Knot(shifted, 0, 0), Comparator.comparingDouble(Knot::strike));
        int left = -found - 2;
        if (found >= 0 || left < 0 || left == sagShares.length) {
            return knots.get(found >= 0 ? found : Math.max(0, left)).sigma();
        }
        Knot from = knots.get(left);
        Knot to = knots.get(left + 1);
        double t = (shifted - from.strike()) / (to.strike() - from.strike());
        double sigma = meanSigma(left);
        double sag = (1 - t) * call(from.strike(), sigma).price()
                + t * call(to.strike(), sigma).price()
                - call(shifted, sigma).price();
        double price = (1 - t) * from.call() + t * to.call() - sagShares[left] * sag;
        return implied(shifted, price, (1 - t) * from.sigma() + t * to.sigma());
    }

    private void lower(int index, double call) {
        Knot knot = knots.get(index);
        knots.set(index, new Knot(knot.strike(), implied(knot.strike(), call, knot.sigma()), call));
    }

    /** Far from the money, rounding leaves no time value to imply anything. */
    private double implied(double strike, double call, double otherwise) {
        double sigma = formula.impliedDeviation(OptionType.CALL, forward, strike, call) / rootSeconds;
        return Double.isFinite(sigma) ? sigma : otherwise;
    }

    private void addToHull(Knot knot) {
        knots.add(knot);
        while (knots.size() > 2 && chord(knots.size() - 3) > chord(knots.size() - 2)) {
            knots.remove(knots.size() - 2);
        }
    }

    private double chord(int left) {
        return (knots.get(left + 1).call() - knots.get(left).call())
                / (knots.get(left + 1).strike() - knots.get(left).strike());
    }

    /** What a whole sag adds to the chord's slope at one of its ends. */
    private double sagSlope(int left, int end) {
        double from = knots.get(left).strike();
        double to = knots.get(left + 1).strike();
        double at = knots.get(end).strike();
        double sigma = meanSigma(left);
        return -call(at, sigma).strikeLeg() / at
                - (call(to, sigma).price() - call(from, sigma).price()) / (to - from);
    }

    private double meanSigma(int left) {
        return (knots.get(left).sigma() + knots.get(left + 1).sigma()) / 2;
    }

    private BlackFormula.Terms call(double strike, double sigma) {
        return formula.withVariance(Math.pow(sigma * rootSeconds, 2)).terms(OptionType.CALL, forward, strike);
    }
}
