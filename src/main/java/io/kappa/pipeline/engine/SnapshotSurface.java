package io.kappa.pipeline.engine;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.VolatilitySurface;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.price.MarketSnapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The library's view of a snapshot that has a surface. */
public final class SnapshotSurface implements VolatilitySurface {
    private final String underlying;
    private final MarketSnapshot market;
    private final List<String> staleWarnings;

    SnapshotSurface(String underlying, MarketSnapshot market, List<String> staleWarnings) {
        this.underlying = underlying;
        this.market = market;
        this.staleWarnings = staleWarnings;
    }

    /** See {@link VolatilitySurface#fit}. */
    public static VolatilitySurface fit(
            TradingCalendar calendar, Instant time, double spot, List<Contract> contracts, List<OptionQuote> quotes) {
        Checks.requirePositive("spot", spot);
        if (contracts.isEmpty()) {
            throw new KappaException("A surface needs contracts, and quotes that name them by their ids.");
        }
        InstrumentSettings settings = new InstrumentSettings(
                calendar, CalibrationSettings.DEFAULTS, PricingSettings.DEFAULTS.withVolatility(Volatility.SURFACE));
        List<String> rejects = new ArrayList<>();
        String underlying = contracts.get(0).underlying();
        OptionEngine options = new OptionEngine(
                underlying, settings, new ForecastStage(settings), new VelocityStage(settings), List::of, output -> {
                    if (output instanceof Reject reject) {
                        rejects.add(reject.detail());
                    }
                });
        contracts.forEach(options::onChange);
        quotes.forEach(options::onQuote);
        options.onTicks(Ticks.of(Micros.of(time), spot));
        return options.results
                .surface
                .view(options.results.book.staleWarnings())
                .orElseThrow(() -> new KappaException(
                        "No expiry has a quote with two sides that lies within five trading minutes of "
                                + time
                                + ", and within the bounds of a price. Check the time, the calendar and the spot."
                                + (rejects.isEmpty() ? "" : " " + rejects.get(0))));
    }

    @Override
    public Surface summary() {
        return market.surface().toRecord(underlying, staleWarnings);
    }

    @Override
    public double forward(Instant expiry) {
        return market.surface().smile(expiry).forward().price();
    }

    @Override
    public double discountFactor(Instant expiry) {
        return market.surface().smile(expiry).forward().discountFactor();
    }

    @Override
    public double volatility(double strike, Instant expiry) {
        Checks.requirePositive("strike", strike);
        return market.surface().smile(expiry).volatility(strike);
    }

    @Override
    public OptionPrice price(Contract contract) {
        market.surface().requireAhead(contract.expiry());
        return market.priceAnyway(contract, ContractState.LIVE).price();
    }
}
