package io.kappa.surface;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The smile of an expiry whose variance is uncertain: it is the expected one times a lognormal factor with a mean of 1. The
 * price is then a {@link Mixture} of Black's prices. This tables the deviation that matches it, as far as that is asked
 * for, so it is not thread-safe.
 */
public final class FatTails {
    /** The deviation of the factor's log, for an expiry of up to a session. */
    private static final double LOG_DEVIATION = 0.72;

    /** Calm and wild days average out, so that deviation falls to a half over about so many sessions. */
    private static final double HALVING_SESSIONS = 20;

    /** The wilder cases end lower, by this many of the expiry's deviations for each of the factor's. */
    private static final double SKEW = 0.1;

    private static final GaussIntegrator HERMITE = new GaussIntegratorFactory().hermite(7);

    /** The table's nodes lie at sinh of whole multiples of this, in deviations from the forward. It reaches 27 of them. */
    private static final double NODE_STEP = 0.08;

    private static final int NODES_ON_A_SIDE = 50;

    /** Beyond these, the smile's shape no longer changes, or no longer matters. */
    private static final double LEAST_DEVIATION = 1e-4;

    private static final double MOST_DEVIATION = 1;

    private final double deviation;
    private final Mixture mixture;

    /** Each is 0 until it is needed. */
    private final double[] ratios = new double[2 * NODES_ON_A_SIDE + 1];

    /** {@code deviation} is the root of the expected variance of the log return. */
    public FatTails(double deviation, double sessions) {
        this.deviation = Math.max(LEAST_DEVIATION, Math.min(deviation, MOST_DEVIATION));
        mixture = mixture(this.deviation, sessions);
    }

    private static Mixture mixture(double deviation, double sessions) {
        double spread = LOG_DEVIATION / Math.sqrt(1 + 3 * Math.max(0, sessions - 1) / HALVING_SESSIONS);
        List<Mixture.Component> cases = new ArrayList<>();
        double meanForward = 0;
        for (int i = 0; i < HERMITE.getNumberOfPoints(); i++) {
            double normal = Math.sqrt(2) * HERMITE.getPoint(i);
            // The forwards' own spread takes its share of the variance.
            double variance = (1 - SKEW * SKEW) * Math.exp(spread * normal - spread * spread / 2);
            cases.add(new Mixture.Component(
                    HERMITE.getWeight(i) / Math.sqrt(Math.PI),
                    Math.exp(-SKEW * deviation * normal),
                    deviation * Math.sqrt(variance)));
            meanForward += cases.get(i).weight() * cases.get(i).forward();
        }
        double scale = 1 / meanForward;
        return new Mixture(cases.stream()
                .map(one -> new Mixture.Component(one.weight(), scale * one.forward(), one.deviation()))
                .toList());
    }

    /** The matching deviation over the expected one, for a strike whose log lies so many of those above the forward's. */
    public double ratioAt(double deviations) {
        double size = Math.abs(deviations);
        double steps = Math.copySign(Math.log(size + Math.sqrt(1 + size * size)), deviations) / NODE_STEP;
        double place = NODES_ON_A_SIDE + Math.max(1 - NODES_ON_A_SIDE, Math.min(steps, NODES_ON_A_SIDE - 2));
        int node = (int) place;
        double t = place - node;
        // A cubic B-spline has no kinks, which would show as negative butterflies.
        double s = 1 - t;
        return (s * s * s * control(node - 1)
                        + (4 - 3 * t * t * (2 - t)) * control(node)
                        + (4 - 3 * s * s * (2 - s)) * control(node + 1)
                        + t * t * t * control(node + 2))
                / 6;
    }

    /** A B-spline smooths its points by a sixth of their second difference, so they are sharpened by as much. */
    private double control(int node) {
        if (ratios[node] == 0) {
            ratios[node] = (8 * exactAt(node) - exactAt(node - 1) - exactAt(node + 1)) / 6;
        }
        return ratios[node];
    }

    private double exactAt(int node) {
        return mixture.deviation(Math.exp(deviation * Math.sinh((node - NODES_ON_A_SIDE) * NODE_STEP))) / deviation;
    }
}
