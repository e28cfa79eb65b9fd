package io.kappa.pipeline.forecast;

import java.util.Arrays;

/**
 * Mixes the running means of {@link VarianceLevels} into the level that is expected d sessions ahead. The mean with the
 * half-life h has a weight that fades as 2^(-d / 3h), so the quick means decide the next minutes and the slow ones the
 * next months.
 *
 * <p>The weights are tabled with their integrals, so the variance up to any expiry costs one look-up.
 */
final class LevelBlend {
    private static final double[] HALF_LIFE_SESSIONS = {1.0 / 32, 1.0 / 4, 2, 16, 64};
    private static final double[] STARTING_WEIGHTS = {16, 8, 4, 2, 1};
    private static final double FADE_HALF_LIVES = 3;
    static final int MEAN_COUNT = HALF_LIFE_SESSIONS.length;

    // The table divides the time ahead into cells, within which the weights are constant. Cells widen geometrically,
    // and the last has no end.
    private static final double FIRST_CELL_SESSIONS = 1.0 / 256;
    private static final double LOG_CELL_GROWTH = Math.log(2) / 4;
    private static final int CELLS = 80;

    private static final double[] CELL_START_SESSIONS = new double[CELLS];
    private static final double[][] WEIGHTS = new double[CELLS][MEAN_COUNT];
    private static final double[][] INTEGRALS = new double[CELLS][MEAN_COUNT];

    static {
        for (int cell = 0; cell < CELLS; cell++) {
            double end = FIRST_CELL_SESSIONS * Math.exp(cell * LOG_CELL_GROWTH);
            double middle = (CELL_START_SESSIONS[cell] + end) / 2;
            double[] weights = WEIGHTS[cell];
            Arrays.setAll(
                    weights,
                    i -> STARTING_WEIGHTS[i] * Math.pow(0.5, middle / (FADE_HALF_LIVES * HALF_LIFE_SESSIONS[i])));
            double total = Arrays.stream(weights).sum();
            Arrays.setAll(weights, i -> weights[i] / total);
            if (cell + 1 < CELLS) {
                CELL_START_SESSIONS[cell + 1] = end;
                for (int i = 0; i < MEAN_COUNT; i++) {
                    INTEGRALS[cell + 1][i] = INTEGRALS[cell][i] + weights[i] * (end - CELL_START_SESSIONS[cell]);
                }
            }
        }
    }

    private LevelBlend() {}

    static double halfLifeSessions(int index) {
        return HALF_LIFE_SESSIONS[index];
    }

    static double at(double[] levels, double sessions) {
        return dot(levels, WEIGHTS[cellOf(sessions)]);
    }

    /** The mean of the expected level between two distances ahead. */
    static double mean(double[] levels, double fromSessions, double toSessions) {
        return cellOf(fromSessions) == cellOf(toSessions)
                ? at(levels, fromSessions)
                : (integral(levels, toSessions) - integral(levels, fromSessions)) / (toSessions - fromSessions);
    }

    private static double integral(double[] levels, double sessions) {
        int cell = cellOf(sessions);
        return dot(levels, INTEGRALS[cell]) + dot(levels, WEIGHTS[cell]) * (sessions - CELL_START_SESSIONS[cell]);
    }

    private static int cellOf(double sessions) {
        int found = Arrays.binarySearch(CELL_START_SESSIONS, sessions);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    private static double dot(double[] levels, double[] weights) {
        double sum = 0;
        for (int i = 0; i < MEAN_COUNT; i++) {
            sum += levels[i] * weights[i];
        }
        return sum;
    }
}
