package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * A market with known prices, made without kappa's formulas: a share that grows at 3% under a rate of 5%, and whose law is
 * a calm lognormal or, one time in five, a lower and wilder one. That gives a skew, and is free of arbitrage.
 */
public final class MadeMarket {
    static final double RATE = 0.05;
    static final double GROWTH = 0.03;
    static final List<Instant> EXPIRIES =
            Stream.of("06T16:00", "13T16:00", "31T16:00").map(Desk::at).toList();
    private static final NormalDistribution NORMAL = new NormalDistribution();

    public final Instant time;
    final double spot;
    private final double wildness;

    public MadeMarket(String time, double spot) {
        this(time, spot, 1);
    }

    /** {@code wildness} multiplies every deviation. */
    MadeMarket(String time, double spot, double wildness) {
        this(Desk.at(time), spot, wildness);
    }

    public MadeMarket(Instant time, double spot, double wildness) {
        this.time = time;
        this.spot = spot;
        this.wildness = wildness;
    }

    double years(Instant expiry) {
        return Duration.between(time, expiry).toSeconds() / (365 * 86_400.0);
    }

    double forward(Instant expiry) {
        return spot * Math.exp(GROWTH * years(expiry));
    }

    double price(OptionType type, double strike, Instant expiry) {
        double root = wildness * Math.sqrt(years(expiry));
        double forward = forward(expiry);
        return Math.exp(-RATE * years(expiry))
                * (0.8 * black(type, forward * (1 + 0.05 * root), strike, 0.2 * root)
                        + 0.2 * black(type, forward * (1 - 0.2 * root), strike, 0.45 * root));
    }

    public double price(Contract contract) {
        return price(contract.type(), contract.strike(), contract.expiry());
    }

    static double black(OptionType type, double forward, double strike, double deviation) {
        double sign = type == OptionType.CALL ? 1 : -1;
        double d1 = Math.log(forward / strike) / deviation + deviation / 2;
        return sign
                * (forward * NORMAL.cumulativeProbability(sign * d1)
                        - strike * NORMAL.cumulativeProbability(sign * (d1 - deviation)));
    }

    /** It states no rate. Its id is such as {@code C100-13}, with the day of its expiry. */
    static Contract option(OptionType type, double strike, Instant expiry) {
        String id = type.name().charAt(0)
                + BigDecimal.valueOf(strike).stripTrailingZeros().toPlainString() + "-"
                + expiry.atZone(ZoneOffset.UTC).getDayOfMonth();
        return Contract.of(id, Desk.SYMBOL, type, strike, expiry).withMultiplier(100);
    }

    /** Calls and puts at every second strike from 80 to 120. */
    public static List<Contract> chain() {
        List<Contract> chain = new ArrayList<>();
        for (Instant expiry : EXPIRIES) {
            for (int strike = 80; strike <= 120; strike += 2) {
                chain.add(option(OptionType.CALL, strike, expiry));
                chain.add(option(OptionType.PUT, strike, expiry));
            }
        }
        return chain;
    }

    List<OptionQuote> quotes(List<Contract> contracts) {
        return contracts.stream()
                .map(contract -> quote(contract, price(contract)))
                .toList();
    }

    /** Two cents wide. */
    OptionQuote quote(Contract contract, double mid) {
        return new OptionQuote(contract.id(), Micros.of(time), mid - 0.01, mid + 0.01);
    }

    Ticks tick() {
        return Ticks.confirmed(Micros.of(time), spot);
    }
}
