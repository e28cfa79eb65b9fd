package io.kappa.pipeline.price;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A live contract's latest quote.
 *
 * @param spot the last one at or before the quote's time; NaN until a later tick shows which that is
 */
public record Quoted(Contract contract, OptionQuote quote, double spot) {
    /** A quote further than this from the instrument's time, in trading time, is stale. */
    private static final double FRESH_SECONDS = 300;

    /** What the quote itself shows to be wrong with it. */
    OptionQuote.@Nullable Problem problem(TradingCalendar calendar, long nowMicros) {
        if (quote.bid() == null || quote.ask() == null) {
            return OptionQuote.Problem.ONE_SIDED;
        }
        if (quote.bid() > quote.ask()) {
            return OptionQuote.Problem.CROSSED;
        }
        double ageSeconds = calendar.tradingSecondsBetween(
                Math.min(quote.timeMicros(), nowMicros), Math.max(quote.timeMicros(), nowMicros));
        return ageSeconds > FRESH_SECONDS ? OptionQuote.Problem.STALE : null;
    }

    /** For a quote with no problem, like {@link #ask}. */
    double bid() {
        return Objects.requireNonNull(quote.bid());
    }

    double ask() {
        return Objects.requireNonNull(quote.ask());
    }
}
