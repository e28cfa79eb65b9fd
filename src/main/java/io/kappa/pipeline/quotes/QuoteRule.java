package io.kappa.pipeline.quotes;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.OptionQuote;
import org.jspecify.annotations.Nullable;

/**
 * The one rule for whether a quote can be traded on at some moment. Implied sigmas, edges, the choice of a hedge and the
 * cost of a trade all go by it.
 *
 * <p>A quote needs two sides that are not crossed. It must be no more than five trading minutes from that moment, and
 * belong to the same stretch of trading as the spot: a night, a lunch break or an action between the two leaves nothing
 * to compare it with.
 */
public final class QuoteRule {
    /** A quote further than this from the instrument's time, in trading time, is stale. */
    public static final long FRESH_MICROS = 5 * Micros.PER_MINUTE;

    /** Feeds stamp the closing and opening quotes a moment outside the hours. */
    private static final long LEEWAY_MICROS = 5 * Micros.PER_SECOND;

    private final TradingCalendar calendar;
    private final long nowTradingMicros;
    private final long spotClosedMicros;
    private final boolean awaitsFirstTickAfterBreak;
    private final long lastEventMicros;
    private final long nextActionMicros;

    public QuoteRule(
            TradingCalendar calendar, long nowMicros, long spotMicros, long lastEventMicros, long nextActionMicros) {
        this.lastEventMicros = lastEventMicros;
        this.calendar = calendar;
        this.nextActionMicros = nextActionMicros;
        nowTradingMicros = calendar.tradingMicrosAt(nowMicros);
        spotClosedMicros = spotMicros - calendar.tradingMicrosAt(spotMicros);
        boolean isOpen = calendar.tradingMicrosAt(nowMicros + 1) > nowTradingMicros;
        awaitsFirstTickAfterBreak = isOpen && !inOneStretch(calendar, spotMicros, nowMicros);
    }

    /** Whether the venue was open all the time between these two, in either order. */
    static boolean inOneStretch(TradingCalendar calendar, long oneMicros, long otherMicros) {
        long tradingMicros = calendar.tradingMicrosAt(otherMicros) - calendar.tradingMicrosAt(oneMicros);
        return Math.abs(otherMicros - oneMicros - tradingMicros) <= LEEWAY_MICROS;
    }

    /** Null if the quote can be traded on. */
    public OptionQuote.@Nullable Problem problem(ContractQuote quoted) {
        OptionQuote quote = quoted.quote();
        if (quote.bid() == null || quote.ask() == null) {
            return OptionQuote.Problem.ONE_SIDED;
        }
        if (quote.bid() > quote.ask()) {
            return OptionQuote.Problem.CROSSED;
        }
        return isCurrent(quoted) ? null : OptionQuote.Problem.STALE;
    }

    /** As {@link #problem}, but an ask with no bid will do, as it still says what the option is not worth. */
    public boolean boundsPrice(ContractQuote quoted) {
        OptionQuote quote = quoted.quote();
        return quote.ask() != null && (quote.bid() == null || quote.bid() <= quote.ask()) && isCurrent(quoted);
    }

    private boolean isCurrent(ContractQuote quoted) {
        return isCurrent(quoted.quote().timeMicros(), FRESH_MICROS)
                && isInUnitsOfSpot(quoted)
                && quoted.spot() != ContractQuote.SPOT_LOST;
    }

    /** Whether a quote of this time lies within so much trading time of now, and in the spot's stretch of trading. */
    public boolean isCurrent(long quoteMicros, long freshMicros) {
        long tradingMicros = calendar.tradingMicrosAt(quoteMicros);
        return Math.abs(nowTradingMicros - tradingMicros) <= freshMicros
                && Math.abs(quoteMicros - tradingMicros - spotClosedMicros) <= LEEWAY_MICROS
                && !awaitsFirstTickAfterBreak
                && !isOvertakenByEvent(quoteMicros);
    }

    /** Whether a quote of this time still has the variance of an event that the spot has since shown. */
    public boolean isOvertakenByEvent(long quoteMicros) {
        return quoteMicros < lastEventMicros;
    }

    /** False for a quote from after an action that the ticks have yet to reach. */
    public boolean isInUnitsOfSpot(ContractQuote quoted) {
        return quoted.quote().timeMicros() < nextActionMicros;
    }

    /**
     * Whether the option still counts as having a market, though its quote may be from before a break. After an open,
     * quotes come back one by one, and a hedge must not move to the option that happens to be first.
     */
    public boolean wasQuotedLately(ContractQuote quoted) {
        OptionQuote.Problem problem = problem(quoted);
        return (problem == null || problem == OptionQuote.Problem.STALE)
                && isLately(quoted.quote().timeMicros());
    }

    /** Whether this time lies within five trading minutes of now, whatever breaks lie between. */
    public boolean isLately(long timeMicros) {
        return Math.abs(nowTradingMicros - calendar.tradingMicrosAt(timeMicros)) <= FRESH_MICROS;
    }
}
