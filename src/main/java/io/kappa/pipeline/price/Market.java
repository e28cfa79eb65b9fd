package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.FilteredPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.PsiHedge;
import io.kappa.model.Valuation;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.forecast.Outlook;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VarianceCurve;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An underlying at one moment. It values contracts on the two clocks, and gives the results in a desk's units. */
public final class Market {
    private static final double DAYS_PER_YEAR = 365;

    private static final double POINT = 0.01;

    private final TradingCalendar calendar;
    private final long timeMicros;
    private final Instant time;
    private final double spot;
    private final Instant spotTime;
    private final long spotMicros;
    private final VarianceCurve curve;
    private final @Nullable VelocityEstimate velocity;
    private final boolean isGivenVelocity;
    private final Map<Terms, FilteredPricer> givenVelocity = new HashMap<>();
    private final @Nullable PricingBasis basis;
    private final Map<Terms, Ahead> byTerms = new HashMap<>();

    /** What the options of a chain share. */
    private record Terms(Instant expiry, double rate, double dividendYield) {}

    private record Ahead(FilteredPricer pricer, Outlook.Rates nextDay) {}

    /** With no curve, only payoffs can be valued. */
    Market(
            InstrumentSettings settings,
            long timeMicros,
            double spot,
            long spotMicros,
            @Nullable VarianceCurve curve,
            @Nullable VelocityEstimate velocity) {
        this.velocity = velocity;
        this.isGivenVelocity = settings.pricing().hedgeBasis() == HedgeBasis.VELOCITY;
        this.calendar = settings.calendar();
        this.timeMicros = timeMicros;
        this.time = Micros.toInstant(timeMicros);
        this.spot = spot;
        this.spotTime = Micros.toInstant(spotMicros);
        this.spotMicros = spotMicros;
        this.basis = curve == null ? null : curve.basis();
        this.curve = curve != null
                ? curve
                : new VarianceCurve(settings, PricingBasis.starting(new ModelParameters(0, 0)), null);
    }

    OptionPrice price(Contract contract, ContractState state) {
        Ahead ahead = ahead(contract, contract.expiry());
        ExpiryPricer pricer = ahead.pricer().plain();
        Valuation value = ahead.pricer().value(contract.type(), spot, contract.strike());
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
                state == ContractState.EXPIRED ? 0 : thetaPerDay(value, ahead),
                value.rho() * POINT,
                value.alphaPerSecond(),
                basis == null ? null : pricer.parameters().sigmaPerSqrtSecond(),
                basis == null ? null : basis.parameters().tauSeconds(),
                left.tradingSeconds(),
                left.extraVariance(),
                basis == null ? null : basis.calibrationTime(),
                basis != null && basis.isProvisional());
    }

    public PsiHedge hedge(Contract contract) {
        FilteredPricer secondary = ahead(contract, contract.secondaryExpiry()).pricer();
        return ahead(contract, contract.expiry())
                .pricer()
                .hedge(contract.type(), spot, contract.strike(), secondary, contract.secondaryStrike());
    }

    /** Empty where that is what {@link #hedge} gives. */
    public Optional<PsiHedge> hedgeGivenVelocity(Contract contract) {
        if (velocity == null || isGivenVelocity) {
            return Optional.empty();
        }
        Function<Instant, FilteredPricer> pricer = expiry -> givenVelocity.computeIfAbsent(
                new Terms(expiry, contract.rate(), contract.yield()),
                terms -> new FilteredPricer(ahead(contract, expiry).pricer().plain(), velocity));
        return Optional.of(pricer.apply(contract.expiry())
                .hedge(
                        contract.type(),
                        spot,
                        contract.strike(),
                        pricer.apply(contract.secondaryExpiry()),
                        contract.secondaryStrike()));
    }

    public double fairSpot() {
        return velocity == null
                ? spot
                : velocity.fairSpot(spot, curve.basis().parameters().tauSeconds());
    }

    public Forecast.@Nullable Source source() {
        return basis == null ? null : curve.source();
    }

    /** With the nights folded in. Null with no trading time left. */
    public @Nullable Double annualSigma(Contract contract) {
        ExpiryPricer pricer = ahead(contract, contract.expiry()).pricer().plain();
        return pricer.expiry().tradingSeconds() == 0 || basis == null ? null : curve.annualSigma(pricer);
    }

    /** A day holds one session, one calendar day's interest and, while any is left, one night. */
    private double thetaPerDay(Valuation value, Ahead ahead) {
        double sigma = ahead.pricer().plain().parameters().sigmaPerSqrtSecond();
        // The next day's variance rate need not be the mean rate until the expiry.
        double pace = sigma == 0 ? 1 : ahead.nextDay().perTradingSecond() / (sigma * sigma);
        return value.thetaPerTradingSecond() * pace * calendar.tradingSecondsPerSession()
                + value.thetaPerCalendarYear() / DAYS_PER_YEAR
                - value.varianceSlope() * ahead.nextDay().perNight();
    }

    private Ahead ahead(Contract contract, Instant expiry) {
        return byTerms.computeIfAbsent(new Terms(expiry, contract.rate(), contract.yield()), this::lookAhead);
    }

    private Ahead lookAhead(Terms terms) {
        long expiryMicros = Micros.of(terms.expiry());
        return new Ahead(
                new FilteredPricer(
                        curve.pricer(timeMicros, spotMicros, expiryMicros, terms.rate(), terms.dividendYield()),
                        isGivenVelocity ? velocity : null),
                curve.nextDay(timeMicros, spotMicros, expiryMicros));
    }
}
