package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.PsiHedge;
import io.kappa.model.Valuation;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An underlying at one moment. It values contracts on the two clocks, and gives the results in a desk's units. */
public final class Market {
    private static final double DAYS_PER_YEAR = 365;
    private static final double SECONDS_PER_YEAR = DAYS_PER_YEAR * 86_400;
    private static final double POINT = 0.01;

    /** A payoff needs no parameters. */
    private static final PricingBasis NO_BASIS = PricingBasis.starting(new ModelParameters(0, 0));

    private final TradingCalendar calendar;
    private final long timeMicros;
    private final Instant time;
    private final double spot;
    private final Instant spotTime;
    private final @Nullable PricingBasis basis;
    private final double nightVariance;
    private final Map<Terms, ExpiryPricer> pricers = new HashMap<>();

    /** What the options of a chain share. */
    private record Terms(Instant expiry, double rate, double dividendYield) {}

    Market(InstrumentSettings settings, long timeMicros, double spot, long spotMicros, @Nullable PricingBasis basis) {
        this.calendar = settings.calendar();
        this.timeMicros = timeMicros;
        this.time = Micros.toInstant(timeMicros);
        this.spot = spot;
        this.spotTime = Micros.toInstant(spotMicros);
        this.basis = basis;
        this.nightVariance = basis != null && settings.pricing().overnight() ? basis.nightVariance() : 0;
    }

    OptionPrice price(Contract contract, ContractState state) {
        ExpiryPricer pricer = pricer(contract, contract.expiry());
        Valuation value = pricer.value(contract.type(), spot, contract.strike());
        Expiry left = pricer.expiry();
        return new OptionPrice(
                contract.id(),
                contract.underlying(),
                time,
                state,
                contract.type(),
                contract.strike(),
                contract.expiry(),
                contract.position(),
                spot,
                spotTime,
                value.price(),
                pricer.blackScholesPrice(contract.type(), spot, contract.strike()),
                value.delta(),
                value.gamma(),
                value.vega() / Math.sqrt(calendar.tradingSecondsPerYear()) * POINT,
                state == ContractState.EXPIRED ? 0 : thetaPerDay(value, left),
                value.rho() * POINT,
                value.alphaPerSecond(),
                basis == null ? null : basis.parameters().sigmaPerSqrtSecond(),
                basis == null ? null : basis.parameters().tauSeconds(),
                left.tradingSeconds(),
                left.extraVariance(),
                basis == null ? null : basis.calibrationTime(),
                basis != null && basis.isProvisional());
    }

    public PsiHedge hedge(Contract contract) {
        ExpiryPricer secondary = pricer(contract, contract.secondaryExpiry());
        return pricer(contract, contract.expiry())
                .hedge(contract.type(), spot, contract.strike(), secondary, contract.secondaryStrike());
    }

    /** A day holds one session, one calendar day's interest and, while any is left, one night. */
    private double thetaPerDay(Valuation value, Expiry left) {
        double night = left.extraVariance() > 0 ? value.varianceSlope() * nightVariance : 0;
        return value.thetaPerTradingSecond() * calendar.tradingSecondsPerSession()
                + value.thetaPerCalendarYear() / DAYS_PER_YEAR
                - night;
    }

    private ExpiryPricer pricer(Contract contract, Instant expiry) {
        return pricers.computeIfAbsent(new Terms(expiry, contract.rate(), contract.yield()), this::newPricer);
    }

    private ExpiryPricer newPricer(Terms terms) {
        long expiryMicros = Math.max(Micros.of(terms.expiry()), timeMicros);
        Expiry left = new Expiry(
                calendar.tradingSecondsBetween(timeMicros, expiryMicros),
                Micros.toSeconds(expiryMicros - timeMicros) / SECONDS_PER_YEAR,
                terms.rate(),
                terms.dividendYield(),
                nightVariance == 0 ? 0 : nightVariance * nightsBefore(expiryMicros));
        return new ExpiryPricer((basis == null ? NO_BASIS : basis).parameters(), left);
    }

    /** A night counts until a tick shows where the price opened, so it is counted from the spot's time. */
    private int nightsBefore(long expiryMicros) {
        return expiryMicros == timeMicros ? 0 : calendar.closesBetween(Micros.of(spotTime), expiryMicros);
    }
}
