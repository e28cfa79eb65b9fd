package io.kappa.pipeline.forecast;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/**
 * Weighs a constant variance against the forecast, slot by slot, on returns that neither has seen. The score is a log
 * likelihood ratio that cannot fall below 0. Once it has reached its goal the constant is rejected for good.
 */
final class Evidence {
    private static final double GOAL = 12;
    private static final double MAX_STEP = 2;
    private static final double CONSTANT_HALF_LIFE_SESSIONS = 16;

    // A long tau makes squared returns predictable by itself. So the forecast is held back, and its steps are smaller.
    private static final double TAUS_HELD_BACK = 3;
    private static final double FULL_STEP_TAU_SECONDS = 120;

    private final double sessionSeconds;
    private double score;

    // The constant is the long mean of the variance rate.
    private double rateSum;
    private double rateWeight;

    // What is on trial in this slot, and the forecast level that is next.
    private double constant;
    private double level;
    private double nextLevel;
    private double nextLevelAgeSeconds;

    private double slotSeconds;
    private double slotWeightedSeconds;
    private double slotVariance;

    Evidence(double sessionSeconds) {
        this.sessionSeconds = sessionSeconds;
    }

    boolean rejectsConstant() {
        return score >= GOAL;
    }

    /** From 0 to 1, where the constant is rejected. */
    double progress() {
        return Math.min(1, score / GOAL);
    }

    /** Takes a return that the levels already hold. {@code tauSeconds} is infinite while it is unknown. */
    void add(double seconds, double weightedSeconds, double variance, Levels levels, double tauSeconds) {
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
        if (constant > 0 && level > 0) {
            double step = (loss(constant * slotSeconds) - loss(level * slotWeightedSeconds)) / 2;
            double size = Math.min(1, FULL_STEP_TAU_SECONDS / tauSeconds);
            score = Math.max(0, score + size * Math.max(-MAX_STEP, Math.min(step, MAX_STEP)));
        }
    }

    private double loss(double expectedVariance) {
        return Math.log(expectedVariance) + slotVariance / expectedVariance;
    }

    private void startSlot(Levels levels, double tauSeconds) {
        double heldBackSeconds = TAUS_HELD_BACK * tauSeconds;
        nextLevelAgeSeconds += slotSeconds;
        if (nextLevelAgeSeconds >= heldBackSeconds) {
            double fresh = levels.at(heldBackSeconds / sessionSeconds);
            level = heldBackSeconds < DayProfile.SLOT_SECONDS / 2.0 ? fresh : nextLevel;
            nextLevel = fresh;
            nextLevelAgeSeconds = 0;
        }
        constant = rateSum / rateWeight;
        slotSeconds = 0;
        slotWeightedSeconds = 0;
        slotVariance = 0;
    }

    void save(ByteBuffer out) {
        StateBytes.put(out, new double[] {
            score,
            rateSum,
            rateWeight,
            constant,
            level,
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
        constant = in.getDouble();
        level = in.getDouble();
        nextLevel = in.getDouble();
        nextLevelAgeSeconds = in.getDouble();
        slotSeconds = in.getDouble();
        slotWeightedSeconds = in.getDouble();
        slotVariance = in.getDouble();
    }
}
