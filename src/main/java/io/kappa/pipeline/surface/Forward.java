package io.kappa.pipeline.surface;

import io.kappa.calendar.Micros;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.schedule.DividendsAhead;
import java.time.Instant;

/**
 * An expiry's forward, with the carry by which a pricer arrives at it.
 *
 * <p>The pricer's closed formula adds the ordinary dividends to the strike, and takes the special ones off. Smiles are kept
 * in those terms, so that a deviation on a smile is the formula's own.
 *
 * @param price the strike at which a European call and put are worth the same
 * @param displacement what the closed formula adds to the forward and to each strike
 */
public record Forward(double price, double discountFactor, double displacement, Carry carry) {
    /** A difference between spot and forward is spread over at least this long, so that no yield is absurd. */
    static final long LEAST_MICROS = Micros.PER_MINUTE;

    /** The growth depends on itself only through the interest on dividends, so each round gains two digits or more. */
    private static final int ROUNDS = 6;

    /** A strike further from the forward than this has the deviation of one that lies here. */
    private static final double MOST_RATIO = 1e30;

    /** A strike in units of the forward. */
    public double relative(double strike) {
        double displaced = strike + displacement;
        double ratio = displaced > 0 ? displaced / (price + displacement) : strike / price;
        return Math.max(1 / MOST_RATIO, Math.min(ratio, MOST_RATIO));
    }

    /** What a price of 1 in units of the forward is worth today. */
    public double moneyPerUnit() {
        return discountFactor * (price + displacement);
    }

    /** The moment from which a forward is seen. */
    record Outset(long timeMicros, double spot, DividendsAhead dividends) {
        double yearsTo(Instant expiry) {
            return Micros.toYears(Math.max(LEAST_MICROS, Micros.of(expiry) - timeMicros));
        }

        /** The forward that a carry gives. */
        Forward with(Carry carry, Instant expiry, UnderlyingKind kind) {
            double years = yearsTo(expiry);
            double growth = carry.rate() - carry.dividendYield();
            double special = special(expiry);
            double displacement = (kind == UnderlyingKind.FUTURE ? 0 : dividends.ordinaryAt(expiry, growth)) - special;
            double displaced = (spot * carry.spotScale() - special) * Math.exp(growth * years);
            return new Forward(displaced - displacement, Math.exp(-carry.rate() * years), displacement, carry);
        }

        /** The carry that gives a forward. A future's is all in its scale, so {@code spotScale} is for other kinds. */
        Forward reaching(double price, double rate, double spotScale, Instant expiry, UnderlyingKind kind) {
            if (kind == UnderlyingKind.FUTURE) {
                return with(new Carry(rate, rate, price / spot), expiry, kind);
            }
            double special = special(expiry);
            double growth = 0;
            for (int round = 0; round < ROUNDS; round++) {
                double displaced = price - special + dividends.ordinaryAt(expiry, growth);
                growth = displaced > 0 ? Math.log(displaced / (spot * spotScale - special)) / yearsTo(expiry) : growth;
            }
            return with(new Carry(rate, rate - growth, spotScale), expiry, kind);
        }

        /** One that would use up most of the spot is left out, as it is probably wrong. */
        private double special(Instant expiry) {
            double cash = dividends.specialUpTo(expiry);
            return cash < spot * (1 - ForwardCurve.MOST_SPOT_ERROR) ? cash : 0;
        }
    }
}
