package io.kappa.pipeline.surface;

import io.kappa.pipeline.Surface;
import io.kappa.surface.UnitBlack;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErf;

/** One expiry of the surface at one moment, in the terms of a broker's screen. */
public final class SmileCurve {
    /** A smile is drawn at least this many deviations to each side. */
    private static final double LEAST_REACH = 3;

    /** In deviations at the money. */
    private static final double DENSITY_STEP = 0.02;

    /** The search for a delta runs over sinh of this many deviations to each side, and at most so far in the log. */
    private static final double MOST_PLACE = 4;

    private static final double MOST_LOG_STRIKE = 30;
    private static final int MOST_EVALUATIONS = 200;

    private final Forward forward;
    private final double years;
    private final DoubleUnaryOperator deviationByStrike;
    private final double atTheMoney;

    SmileCurve(Forward forward, double years, DoubleUnaryOperator deviationByStrike) {
        this.forward = forward;
        this.years = years;
        this.deviationByStrike = deviationByStrike;
        atTheMoney = deviationByStrike.applyAsDouble(forward.price());
    }

    public Forward forward() {
        return forward;
    }

    /** Annual, over calendar time. */
    public double volatility(double strike) {
        return deviationByStrike.applyAsDouble(strike) / Math.sqrt(years);
    }

    /** The density is the price's curvature in the strike. */
    public Surface.Point at(double strike) {
        double relative = forward.relative(strike);
        double deviation = deviationByStrike.applyAsDouble(strike);
        double step = Math.min(
                DENSITY_STEP * Math.min(1, atTheMoney) * (strike + Math.max(0, forward.displacement())), strike / 2);
        boolean isPut = relative < 1;
        double curvature = price(strike - step, isPut) - 2 * price(strike, isPut) + price(strike + step, isPut);
        return new Surface.Point(
                strike,
                Erfc.value(-d1(relative, deviation) / Math.sqrt(2)) / 2,
                deviation / Math.sqrt(years),
                Math.max(0, curvature) * (forward.price() + forward.displacement()) / (step * step));
    }

    /** In units of the forward. */
    private double price(double strike, boolean isPut) {
        return UnitBlack.price(forward.relative(strike), deviationByStrike.applyAsDouble(strike), isPut);
    }

    private static double d1(double relativeStrike, double deviation) {
        return deviation / 2 - Math.log(relativeStrike) / deviation;
    }

    /** Where N(d1) has this value, or as near as any strike comes. */
    public Surface.Point atDelta(double callDelta) {
        double wanted = Math.sqrt(2) * InverseErf.value(2 * callDelta - 1);
        UnivariateFunction excess = place -> {
            double strike = strikeAt(place);
            return d1(forward.relative(strike), deviationByStrike.applyAsDouble(strike)) - wanted;
        };
        double place = excess.value(-MOST_PLACE) <= 0
                ? -MOST_PLACE
                : excess.value(MOST_PLACE) >= 0
                        ? MOST_PLACE
                        : new BrentSolver(1e-10).solve(MOST_EVALUATIONS, excess, -MOST_PLACE, MOST_PLACE, 0);
        return at(strikeAt(place));
    }

    /** Points across the strikes that a fit rested on. They lie closest near the money. */
    public List<Surface.Point> across(ExpirySlice.Sample sample, int count) {
        double from = -FastMath.asinh(Math.max(LEAST_REACH, -Math.log(sample.lowestStrike()) / atTheMoney));
        double to = FastMath.asinh(Math.max(LEAST_REACH, Math.log(sample.highestStrike()) / atTheMoney));
        return IntStream.range(0, count)
                .mapToObj(index -> at(strikeAt(from + (to - from) * index / (count - 1))))
                .toList();
    }

    private double strikeAt(double place) {
        double logStrike = atTheMoney * Math.sinh(place);
        return forward.price() * Math.exp(Math.max(-MOST_LOG_STRIKE, Math.min(logStrike, MOST_LOG_STRIKE)));
    }
}
