package io.kappa.surface;

/**
 * A quote with two sides, as a point of a smile.
 *
 * @param margin half its spread, as a change of the deviation
 */
record SmilePoint(SmileQuote quote, double logStrike, double deviation, double margin) {
    /** No quote counts as surer than this share of its deviation, not even one whose bid is its ask. */
    private static final double LEAST_MARGIN = 5e-4;

    /** The mid must be {@link UnitBlack#isPossible possible}. */
    static SmilePoint of(SmileQuote quote) {
        double deviation = UnitBlack.deviation(quote.strike(), quote.mid());
        double margin = quote.halfSpread() / UnitBlack.vega(quote.strike(), deviation);
        return new SmilePoint(
                quote,
                Math.log(quote.strike()),
                deviation,
                Math.max(LEAST_MARGIN * deviation, Math.min(margin, deviation)));
    }

    /** The margin as a share of the deviation. */
    double width() {
        return margin / deviation;
    }

    /** The deviation at a log strike, on the straight line through this point and another. */
    double lineTo(SmilePoint other, double at) {
        return deviation + (other.deviation - deviation) * (at - logStrike) / (other.logStrike - logStrike);
    }
}
