package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.model.Valuation;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * What one option, or one share, was worth at a moment, with what is needed to explain the change to the next mark.
 *
 * @param money the value and its slopes, with the multiplier
 */
record Mark(long timeMicros, double spot, double sigma, double tradingSeconds, double nightVariance, Money money) {
    /** The slopes in the spot are by its return, so that a split leaves them as they are. */
    record Money(
            double value,
            double byReturn,
            double byReturnTwice,
            double bySigma,
            double byTradingSecond,
            double byYear,
            double byVariance) {
        Money times(double factor) {
            return new Money(
                    value * factor,
                    byReturn * factor,
                    byReturnTwice * factor,
                    bySigma * factor,
                    byTradingSecond * factor,
                    byYear * factor,
                    byVariance * factor);
        }
    }

    static Mark of(PricedContract priced) {
        OptionPrice price = priced.price();
        Valuation value = priced.option().value();
        Money perUnit = new Money(
                price.price(),
                value.delta() * price.spot(),
                value.gamma() * price.spot() * price.spot(),
                value.vega(),
                value.thetaPerTradingSecond(),
                value.thetaPerCalendarYear(),
                value.varianceSlope());
        return new Mark(
                Micros.of(price.time()),
                price.spot(),
                priced.isLive() ? Objects.requireNonNullElse(price.sigmaPerSqrtSecond(), Double.NaN) : Double.NaN,
                price.tradingSecondsToExpiry(),
                price.overnightVarianceToExpiry(),
                perUnit.times(priced.contract().multiplier()));
    }

    static Mark ofShare(double spot) {
        return new Mark(0, spot, 0, 0, 0, new Money(spot, spot, 0, 0, 0, 0, 0));
    }

    /** Books the gain of this many from here to the next mark. */
    void explain(Mark next, double quantity, Gains gains) {
        double move = next.spot / spot - 1;
        double delta = money.byReturn * move;
        double gamma = money.byReturnTwice * move * move / 2;
        // A payoff has no sigma.
        double vega = Double.isNaN(next.sigma - sigma) ? 0 : money.bySigma * (next.sigma - sigma);
        double theta = money.byTradingSecond * (tradingSeconds - next.tradingSeconds)
                + money.byYear * Micros.toYears(next.timeMicros - timeMicros)
                + money.byVariance * (next.nightVariance - nightVariance);
        gains.add(Gains.Cause.DELTA, quantity * delta);
        gains.add(Gains.Cause.GAMMA, quantity * gamma);
        gains.add(Gains.Cause.VEGA, quantity * vega);
        gains.add(Gains.Cause.THETA, quantity * theta);
        gains.add(Gains.Cause.REST, quantity * (next.money.value - money.value - delta - gamma - vega - theta));
    }

    /** In the units that an action leaves, when each option has become this many. */
    Mark restated(Restatement units, double newPerOld) {
        return new Mark(timeMicros, units.spot(spot), sigma, tradingSeconds, nightVariance, money.times(1 / newPerOld));
    }

    void write(ByteBuffer out) {
        StateBytes.put(out.putLong(timeMicros), new double[] {
            spot,
            sigma,
            tradingSeconds,
            nightVariance,
            money.value,
            money.byReturn,
            money.byReturnTwice,
            money.bySigma,
            money.byTradingSecond,
            money.byYear,
            money.byVariance
        });
    }

    static Mark read(ByteBuffer in) {
        long timeMicros = in.getLong();
        double[] x = new double[11];
        StateBytes.fill(x, in);
        return new Mark(timeMicros, x[0], x[1], x[2], x[3], new Money(x[4], x[5], x[6], x[7], x[8], x[9], x[10]));
    }
}
