package io.kappa.score;

import java.util.List;

/**
 * One symbol's scores.
 *
 * @param sessionsScored those after the warm-up that were whole
 */
public record ScoreCard(String symbol, int warmUpSessions, int sessionsScored, List<Row> rows) {
    /** Both models over one horizon, at one time of day or at all together. */
    public record Row(Score constant, Score forecast) {}

    /** One row for each horizon that could be scored. */
    public List<Row> byHorizon() {
        return rows.stream()
                .filter(row -> row.forecast().minutesAfterOpen() == null)
                .toList();
    }

    public List<Row> byTimeOfDay(Horizon horizon) {
        return rows.stream()
                .filter(row ->
                        row.forecast().horizon() == horizon && row.forecast().minutesAfterOpen() != null)
                .toList();
    }
}
