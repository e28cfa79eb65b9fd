package io.kappa.pipeline.forecast;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Learns the {@link DayProfile} from how each session's variance fell into its slots. {@link #add} each return, and
 * call {@link #endSession} at the close, which is the only time that the profile changes.
 */
final class DayProfileLearner {
    // Until sessions say otherwise, the variance rate is 1 + 3 exp(-t / 30 min), or flat where trading hardly stops.
    private static final double USUAL_OPENING_EXCESS = 3;
    private static final double MAX_OPENING_EXCESS = 12;
    private static final double OPENING_SECONDS = 1800;
    private static final double CURVE_WEIGHT_SESSIONS = 5;
    private static final double HALF_LIFE_SESSIONS = 60;

    /** One day's news counts as no more than this many times a slot's expected variance. */
    private static final double MAX_SURPRISE = 8;

    /** A session that was seen for less than this share of its length says little about its shape. */
    private static final double LEAST_SHARE_SEEN = 0.25;

    private final TradingCalendar calendar;

    // For each slot, over past sessions: the rate as a multiple of its session's mean, summed, and the sum's weight.
    private final double[] sums;
    private final double[] weights;

    // For each slot, in this session: the level that it showed times the seconds seen, and those seconds.
    private final double[] levelSums;
    private final double[] seconds;

    private DayProfile profile;

    DayProfileLearner(TradingCalendar calendar) {
        this.calendar = calendar;
        int slots = DayProfile.slotsIn(calendar);
        sums = new double[slots];
        weights = new double[slots];
        levelSums = new double[slots];
        seconds = new double[slots];
        profile = build();
    }

    DayProfile profile() {
        return profile;
    }

    void add(ShortReturn observed, double level) {
        double to = profile.equivalentRegularSeconds(observed.endSeconds(), observed.sessionSeconds());
        double from = Math.max(0, to - observed.spanSeconds());
        double width = profile.slotSeconds();
        for (int slot = (int) (from / width); slot * width < to && slot < seconds.length; slot++) {
            double overlap = Math.min(to, (slot + 1) * width) - Math.max(from, slot * width);
            double weight = overlap * observed.newSeconds() / observed.spanSeconds();
            levelSums[slot] += weight * level;
            seconds[slot] += weight;
        }
    }

    void endSession() {
        double variance = 0;
        double weightedSeconds = 0;
        for (int slot = 0; slot < seconds.length; slot++) {
            variance += profile.rate(slot) * levelSums[slot];
            weightedSeconds += profile.rate(slot) * seconds[slot];
        }
        if (variance > 0 && weightedSeconds >= LEAST_SHARE_SEEN * calendar.tradingSecondsPerSession()) {
            learn(variance / weightedSeconds);
        }
        Arrays.fill(levelSums, 0);
        Arrays.fill(seconds, 0);
    }

    private void learn(double meanLevel) {
        double memory = Math.pow(0.5, 1 / HALF_LIFE_SESSIONS);
        for (int slot = 0; slot < seconds.length; slot++) {
            double seen = Math.min(1, seconds[slot] / profile.slotSeconds());
            double surprise = seen == 0 ? 0 : Math.min(levelSums[slot] / seconds[slot] / meanLevel, MAX_SURPRISE);
            sums[slot] = memory * sums[slot] + seen * surprise * profile.rate(slot);
            weights[slot] = memory * weights[slot] + seen;
        }
        profile = build();
    }

    /**
     * Fits a curve that decays from the open, and multiplies it by each slot's own departure from it. The curve has
     * only one free number, so it is learnt long before the departures are.
     */
    private DayProfile build() {
        double excess = openingExcess();
        double[] curve = new double[sums.length];
        Arrays.setAll(curve, slot -> 1 + excess * opening(slot));
        double mean = Arrays.stream(curve).average().orElseThrow();
        double[] departures = new double[sums.length];
        Arrays.setAll(
                departures,
                slot -> (CURVE_WEIGHT_SESSIONS + sums[slot] * mean / curve[slot])
                        / (CURVE_WEIGHT_SESSIONS + weights[slot]));
        double[] rates = new double[sums.length];
        Arrays.setAll(rates, slot -> curve[slot] * smoothed(departures, slot));
        return new DayProfile(calendar, rates);
    }

    /**
     * Averages a slot with its neighbours. The first slot and the last two stay apart, since the auctions make them
     * unlike the rest.
     */
    private static double smoothed(double[] values, int slot) {
        int last = values.length - 3;
        if (slot == 0 || slot > last) {
            return values[slot];
        }
        return (values[Math.max(slot - 1, 1)] + 2 * values[slot] + values[Math.min(slot + 1, last)]) / 4;
    }

    private double openingExcess() {
        double usual = NightShareLearner.hasShortNights(calendar) ? 0 : USUAL_OPENING_EXCESS;
        SimpleRegression line = new SimpleRegression();
        for (int slot = 0; slot < sums.length; slot++) {
            if (weights[slot] > 0) {
                line.addData(opening(slot), sums[slot] / weights[slot]);
            }
        }
        double sessions = weights[Math.min(1, weights.length - 1)];
        double seen = line.getSlope() / line.getIntercept();
        if (!(sessions > 0 && line.getIntercept() > 0 && Double.isFinite(seen))) {
            return usual;
        }
        return (usual + sessions * Math.max(0, Math.min(seen, MAX_OPENING_EXCESS))) / (1 + sessions);
    }

    private static double opening(int slot) {
        return Math.exp(-(slot + 0.5) * DayProfile.SLOT_SECONDS / OPENING_SECONDS);
    }

    void savePast(ByteBuffer out) {
        StateBytes.put(out, sums);
        StateBytes.put(out, weights);
    }

    void restorePast(ByteBuffer in) {
        StateBytes.fill(sums, in);
        StateBytes.fill(weights, in);
        profile = build();
    }

    void saveSession(ByteBuffer out) {
        StateBytes.put(out, levelSums);
        StateBytes.put(out, seconds);
    }

    void restoreSession(ByteBuffer in) {
        StateBytes.fill(levelSums, in);
        StateBytes.fill(seconds, in);
    }
}
