package io.kappa.pipeline.variance;

import io.kappa.pipeline.fields.Checks;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;

/**
 * Picks out the moves that would rule a fit by themselves: a halt, a lasting jump, a roll, a change of units. Each is
 * judged from the price up to a minute before, so a fall counts as one move whether it takes one tick or a hundred.
 */
final class OutsizeMoves {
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
    private final Window window;

    private long anchorSecond = NEVER;
    private double anchorLogPrice;
    private double usualSquarePerMinute;
    private int minutesSeen;

    private long lastSecond = NEVER;
    private double lastLogReturn;
    private int lastSession;

    OutsizeMoves(OpenPane pane, Window window) {
        this.pane = pane;
        this.window = window;
    }

    /** Starts afresh after a move that no return spans anyway. */
    void restart(long second, double logPrice) {
        if (anchorSecond != NEVER && Checks.looksRestated(logPrice - anchorLogPrice)) {
            note(second, logPrice - anchorLogPrice);
        }
        anchorSecond = second;
        anchorLogPrice = logPrice;
    }

    /** Takes a changed price, and says whether it ends an outsize move, or lies in the minute after one. */
    boolean breaksRun(long second, double logPrice) {
        if (anchorSecond == NEVER || (lastSecond != NEVER && second - lastSecond <= MINUTE_SECONDS)) {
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
        boolean isOutsize = Checks.looksRestated(move) || (move * move > limit && wouldRuleWindow(move, minutes));
        if (isOutsize) {
            note(second, move);
        }
        if (isOutsize || second - anchorSecond >= MINUTE_SECONDS) {
            // An outsize move teaches only as much as the limit. A rare one is soon forgotten, but frequent ones become
            // usual.
            minutesSeen = Math.min(minutesSeen + 1, MINUTES_REMEMBERED);
            double square = Checks.looksRestated(move) ? usual : Math.min(move * move, limit) / minutes;
            usualSquarePerMinute += (square - usualSquarePerMinute) / minutesSeen;
            restart(second, logPrice);
        }
        return isOutsize;
    }

    private boolean wouldRuleWindow(double move, double minutes) {
        Pane total = window.total(pane.snapshot());
        double squares = total.squares()[Lags.ONE_MINUTE];
        double perMinute = squares / Math.max(1, total.counts()[Lags.ONE_MINUTE]);
        return move * move > Math.max(WINDOW_SHARE * squares, DEVIATIONS * DEVIATIONS * perMinute * minutes);
    }

    private void note(long second, double logReturn) {
        lastSecond = second;
        lastLogReturn = logReturn;
        lastSession = window.session();
    }

    /** Of the last such move, while its session is in the window. */
    Optional<String> warning() {
        if (lastSecond == NEVER || !window.holds(lastSession)) {
            return Optional.empty();
        }
        double percent = Math.round(1000 * Math.expm1(lastLogReturn)) / 10.0;
        String advice = Checks.looksRestated(lastLogReturn)
                ? "If that was a split or a change of units, declare it as a SPLIT action."
                : "Check for a halt, news or a futures roll.";
        return Optional.of("The price " + (lastLogReturn < 0 ? "fell " : "rose ") + Math.abs(percent) + "% at "
                + Instant.ofEpochSecond(lastSecond) + ". That move is left out of the fit. " + advice);
    }

    void forgetAnchor() {
        anchorSecond = NEVER;
    }

    void forgetLastMove() {
        lastSecond = NEVER;
    }

    void save(ByteBuffer out) {
        out.putLong(anchorSecond)
                .putDouble(anchorLogPrice)
                .putDouble(usualSquarePerMinute)
                .putInt(minutesSeen);
        out.putLong(lastSecond).putDouble(lastLogReturn).putInt(lastSession);
    }

    void restore(ByteBuffer in) {
        anchorSecond = in.getLong();
        anchorLogPrice = in.getDouble();
        usualSquarePerMinute = in.getDouble();
        minutesSeen = in.getInt();
        lastSecond = in.getLong();
        lastLogReturn = in.getDouble();
        lastSession = in.getInt();
    }
}
