package io.kappa.pipeline.forecast;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/**
 * Decides when {@code volatility=auto} switches from a constant sigma to the forecast. Both predict the variance of
 * each five-minute slot before it begins, and a running score adds up how much better the forecast did, as a log
 * likelihood ratio. The score never falls below 0. Once it reaches {@link #REJECTION_SCORE}, the constant is rejected
 * for good.
 */
final class EvidenceAgainstConstant {
    private static final double REJECTION_SCORE = 12;
    private static final double MAX_STEP = 2;
    private static final double CONSTANT_HALF_LIFE_SESSIONS = 16;

    // A long tau makes squared returns predictable even under a constant sigma. So the forecast is taken from a few
    // taus earlier, and the score moves in smaller steps.
    private static final double TAUS_HELD_BACK = 3;
    private static final double FULL_STEP_TAU_SECONDS = 120;

    private final double sessionSeconds;
    private double score;

    // The constant that is tested is a slowly fading mean of the variance rate, which is the ratio of these two.
    private double rateSum;
    private double rateWeight;

    // The two predictions for the current slot, and a newer forecast that waits until it is old enough to be used.
    private double constantRate;
    private double forecastLevel;
    private double nextLevel;
    private double nextLevelAgeSeconds;

    private double slotSeconds;
    private double slotWeightedSeconds;
    private double slotVariance;

    EvidenceAgainstConstant(double sessionSeconds) {
        this.sessionSeconds = sessionSeconds;
    }

    boolean rejectsConstant() {
        return score >= REJECTION_SCORE;
    }

    /** How far the score has come, from 0 to 1. At 1 the constant is rejected. */
    double progress() {
        return Math.min(1, score / REJECTION_SCORE);
    }

    /** Takes a return that has already been added to the levels. {@code tauSeconds} is infinite while it is unknown. */
    void add(double seconds, double weightedSeconds, double variance, VarianceLevels levels, double tauSeconds) {
        if (rejectsConstant()) {
            return;
        }
        double memory = Math.exp(-Math.log(2) * seconds / (CONSTANT_HALF_LIFE_SESSIONS * sessionSeconds));
        rateSum = memory * rateSum + variance;
        rateWeight = memory * rateWeight + seconds;
        slotSeconds += seconds;
        slotWeightedSeconds += weightedSeconds;
        slotVariance += variance;
        if (slotSeconds > 0.9 * DayProfile.SLOT_SECONDS) {
            scoreSlot(tauSeconds);
            startSlot(levels, tauSeconds);
        }
    }

    private void scoreSlot(double tauSeconds) {
        if (constantRate > 0 && forecastLevel > 0) {
            double step = (loss(constantRate * slotSeconds) - loss(forecastLevel * slotWeightedSeconds)) / 2;
            double size = Math.min(1, FULL_STEP_TAU_SECONDS / tauSeconds);
            score = Math.max(0, score + size * Math.max(-MAX_STEP, Math.min(step, MAX_STEP)));
        }
    }

    private double loss(double expectedVariance) {
        return Math.log(expectedVariance) + slotVariance / expectedVariance;
    }

    private void startSlot(VarianceLevels levels, double tauSeconds) {
        double heldBackSeconds = TAUS_HELD_BACK * tauSeconds;
        nextLevelAgeSeconds += slotSeconds;
        if (nextLevelAgeSeconds >= heldBackSeconds) {
            double fresh = levels.at(heldBackSeconds / sessionSeconds);
            forecastLevel = heldBackSeconds < DayProfile.SLOT_SECONDS / 2.0 ? fresh : nextLevel;
            nextLevel = fresh;
            nextLevelAgeSeconds = 0;
        }
        constantRate = rateSum / rateWeight;
        slotSeconds = 0;
        slotWeightedSeconds = 0;
        slotVariance = 0;
    }

    void save(ByteBuffer out) {
        StateBytes.put(out, new double[] {
            score,
            rateSum,
            rateWeight,
            constantRate,
            forecastLevel,
            nextLevel,
            nextLevelAgeSeconds,
            slotSeconds,
            slotWeightedSeconds,
            slotVariance
        });
    }

    void restore(ByteBuffer in) {
        score = in.getDouble();
        rateSum = in.getDouble();
        rateWeight = in.getDouble();
        constantRate = in.getDouble();
        forecastLevel = in.getDouble();
        nextLevel = in.getDouble();
        nextLevelAgeSeconds = in.getDouble();
        slotSeconds = in.getDouble();
        slotWeightedSeconds = in.getDouble();
        slotVariance = in.getDouble();
    }
}
