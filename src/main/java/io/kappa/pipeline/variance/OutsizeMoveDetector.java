package io.kappa.pipeline.variance;

import io.kappa.pipeline.fields.Checks;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;

/**
 * Finds the moves that would dominate a fit by themselves, so that {@link ReturnSampler} can leave them out: a halt, a
 * lasting jump, a roll or a change of units. Each price is compared with an <em>anchor</em>, which is renewed about
 * once a minute. So a fall counts as one move, whether it takes one tick or a hundred.
 */
final class OutsizeMoveDetector {
    private static final long NEVER = Long.MIN_VALUE;
    private static final int MINUTE_SECONDS = 60;

    // A move is outsize if it passes this many standard deviations, and this share of all the window's variance.
    private static final double DEVIATIONS = 12;
    private static final double WINDOW_SHARE = 0.05;

    // Until this many minutes and a move have been seen, the usual minute is taken to move the price by 0.2% or more.
    private static final int FIRST_MINUTES = 8;
    private static final double FIRST_ASSUMED_SQUARE = 0.002 * 0.002;
    private static final int MINUTES_REMEMBERED = 128;

    private final OpenPane pane;
    private final PaneWindow window;

    private long anchorSecond = NEVER;
    private double anchorLogPrice;
    private double usualSquarePerMinute;
    private int minutesSeen;

    private long lastMoveSecond = NEVER;
    private double lastMoveLogReturn;
    private int lastMoveSession;

    OutsizeMoveDetector(OpenPane pane, PaneWindow window) {
        this.pane = pane;
        this.window = window;
    }

    /**
     * Sets a new anchor, after a move that no return spans anyway. A move that looks like a split is still warned of.
     */
    void restart(long second, double logPrice) {
        if (anchorSecond != NEVER && Checks.looksRestated(logPrice - anchorLogPrice)) {
            rememberMove(second, logPrice - anchorLogPrice);
        }
        anchorSecond = second;
        anchorLogPrice = logPrice;
    }

    /** Takes a changed price, and says whether it ends an outsize move, or lies in the minute after one. */
    boolean breaksRun(long second, double logPrice) {
        if (anchorSecond == NEVER || (lastMoveSecond != NEVER && second - lastMoveSecond <= MINUTE_SECONDS)) {
            boolean followsMove = anchorSecond != NEVER;
            restart(second, logPrice);
            return followsMove;
        }
        double move = logPrice - anchorLogPrice;
        double minutes = Math.max(1, (double) (second - anchorSecond) / MINUTE_SECONDS);
        double usual = minutesSeen < FIRST_MINUTES || usualSquarePerMinute == 0
                ? Math.max(usualSquarePerMinute, FIRST_ASSUMED_SQUARE)
                : usualSquarePerMinute;
        double limit = DEVIATIONS * DEVIATIONS * usual * minutes;
        boolean isOutsize = Checks.looksRestated(move) || (move * move > limit && wouldDominateWindow(move, minutes));
        if (isOutsize) {
            rememberMove(second, move);
        }
        if (isOutsize || second - anchorSecond >= MINUTE_SECONDS) {
            // An outsize move enters the usual one capped at the limit. So a rare one is soon forgotten, but frequent
            // ones become usual.
            minutesSeen = Math.min(minutesSeen + 1, MINUTES_REMEMBERED);
            double square = Checks.looksRestated(move) ? usual : Math.min(move * move, limit) / minutes;
            usualSquarePerMinute += (square - usualSquarePerMinute) / minutesSeen;
            restart(second, logPrice);
        }
        return isOutsize;
    }

    private boolean wouldDominateWindow(double move, double minutes) {
        WindowSums total = window.sums(pane.snapshot());
        double squares = total.squares()[Lags.ONE_MINUTE];
        double perMinute = squares / Math.max(1, total.counts()[Lags.ONE_MINUTE]);
        return move * move > Math.max(WINDOW_SHARE * squares, DEVIATIONS * DEVIATIONS * perMinute * minutes);
    }

    private void rememberMove(long second, double logReturn) {
        lastMoveSecond = second;
        lastMoveLogReturn = logReturn;
        lastMoveSession = window.session();
    }

    /** Describes the last outsize move for the user, for as long as its session is in the window. */
    Optional<String> warning() {
        if (lastMoveSecond == NEVER || !window.holds(lastMoveSession)) {
            return Optional.empty();
        }
        double percent = Math.round(1000 * Math.expm1(lastMoveLogReturn)) / 10.0;
        String advice = Checks.looksRestated(lastMoveLogReturn)
                ? "If that was a split or a change of units, declare it as a SPLIT action."
                : "Check for a halt, news or a futures roll.";
        return Optional.of("The price " + (lastMoveLogReturn < 0 ? "fell " : "rose ") + Math.abs(percent) + "% at "
                + Instant.ofEpochSecond(lastMoveSecond) + ". That move is left out of the fit. " + advice);
    }

    void forgetAnchor() {
        anchorSecond = NEVER;
    }

    void forgetLastMove() {
        lastMoveSecond = NEVER;
    }

    void save(ByteBuffer out) {
        out.putLong(anchorSecond)
                .putDouble(anchorLogPrice)
                .putDouble(usualSquarePerMinute)
                .putInt(minutesSeen);
        out.putLong(lastMoveSecond).putDouble(lastMoveLogReturn).putInt(lastMoveSession);
    }

    void restore(ByteBuffer in) {
        anchorSecond = in.getLong();
        anchorLogPrice = in.getDouble();
        usualSquarePerMinute = in.getDouble();
        minutesSeen = in.getInt();
        lastMoveSecond = in.getLong();
        lastMoveLogReturn = in.getDouble();
        lastMoveSession = in.getInt();
    }
}
