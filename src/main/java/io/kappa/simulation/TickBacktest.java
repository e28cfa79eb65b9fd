package io.kappa.simulation;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingClock;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.FilteredPricer;
import io.kappa.pipeline.engine.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;

/**
 * Sells options along an instrument's real history, and hedges each with the calibration that was known at every
 * moment. Ticks hold no option prices, so both the sold and the secondary option are valued at the model's price. The
 * constructor chooses the sales, and {@link #run} hedges them.
 */
public final class TickBacktest {

    /** An option is left out if the last price before its expiry is older than this share of its life. */
    private static final double STALEST_SETTLEMENT = 0.1;

    private final String symbol;
    private final TradingCalendar calendar;
    private final List<Observation> observations;
    private final Plan plan;
    private final List<Sale> sales = new ArrayList<>();
    private int leftOut;

    /**
     * What is sold, and how often. Both lengths are trading time.
     *
     * @param option the option to sell at a given spot
     */
    public record Plan(
            DoubleFunction<SoldOption> option,
            long lifeMicros,
            long sellEveryMicros,
            double rate,
            double yield,
            TradingCosts tradingCosts) {}

    /** One option, with the observations from its sale to its settlement. */
    private record Sale(SoldOption option, long expiryMicros, List<Observation> life) {}

    public TickBacktest(MarketHistory history, Plan plan) {
        this.symbol = history.symbol();
        this.calendar = history.calendar();
        this.observations = history.observations();
        this.plan = plan;
        long nextSaleMicros = Long.MIN_VALUE;
        for (int i = 0; i < observations.size(); i++) {
            long now = tradingMicros(observations.get(i));
            if (now >= nextSaleMicros && now + plan.lifeMicros() <= tradingMicros(last(observations))) {
                sellAt(i);
                nextSaleMicros = now + plan.sellEveryMicros();
            }
        }
    }

    /** How many options were sold and settled. */
    public int options() {
        return sales.size();
    }

    /** How many more were left out, for want of a premium or of a price near their expiry. */
    public int leftOut() {
        return leftOut;
    }

    /** Whether any option lived through a close with no overnight variance in its price. */
    public boolean hasUnpricedNights() {
        return sales.stream().anyMatch(sale -> {
            Observation first = sale.life().get(0);
            return pricer(sale, first).expiry().extraVariance() == 0
                    && calendar.closesBetween(first.timeMicros(), sale.expiryMicros()) > 0;
        });
    }

    /** One result for each strategy. There must be at least one option. */
    public List<HedgeResult> run(int rebalances) {
        OptionSeller seller = new OptionSeller(plan.tradingCosts());
        sales.forEach(sale -> hedge(seller, sale, rebalances));
        return seller.results(symbol, rebalances);
    }

    private void sellAt(int index) {
        Observation first = observations.get(index);
        long expiryMicros = TradingClock.after(calendar, first.timeMicros(), Micros.toSeconds(plan.lifeMicros()));
        int end = index + 1;
        while (end < observations.size() && observations.get(end).timeMicros() <= expiryMicros) {
            end++;
        }
        Sale sale = new Sale(plan.option().apply(first.spot()), expiryMicros, observations.subList(index, end));
        long unseenMicros = tradingMicros(first) + plan.lifeMicros() - tradingMicros(last(sale.life()));
        if (unseenMicros <= STALEST_SETTLEMENT * plan.lifeMicros()
                && RebalanceInputs.isWorthSelling(
                        rebalanceInputs(sale, first).hedge().price(), first.spot())) {
            sales.add(sale);
        } else {
            leftOut++;
        }
    }

    /** Rebalances at the first observation in each of the equal parts of the option's life. */
    private void hedge(OptionSeller seller, Sale sale, int rebalances) {
        Observation first = sale.life().get(0);
        seller.sell(rebalanceInputs(sale, first));
        long lastPart = 0;
        long lastMicros = first.timeMicros();
        for (Observation now : sale.life()) {
            long part = (long) ((double) (tradingMicros(now) - tradingMicros(first)) * rebalances / plan.lifeMicros());
            if (part > lastPart && part < rebalances) {
                accrue(seller, lastMicros, now.timeMicros());
                seller.rebalance(rebalanceInputs(sale, now));
                lastPart = part;
                lastMicros = now.timeMicros();
            }
        }
        accrue(seller, lastMicros, sale.expiryMicros());
        seller.settle(sale.option(), last(sale.life()).spot());
    }

    private void accrue(OptionSeller seller, long fromMicros, long toMicros) {
        double years = Micros.toYears(toMicros - fromMicros);
        seller.accrue(Math.exp(plan.rate() * years), Math.exp(plan.yield() * years));
    }

    private RebalanceInputs rebalanceInputs(Sale sale, Observation now) {

        SoldOption option = sale.option();
        ExpiryPricer model = pricer(sale, now);
        FilteredPricer given = new FilteredPricer(model, now.velocity());
        ExpiryPricer blackScholes = new ExpiryPricer(model.parameters().uncorrelated(), model.expiry());
        return new RebalanceInputs(
                now.spot(),
                given.hedge(option.type(), now.spot(), option.strike(), given, option.secondaryStrike()),
                blackScholes.value(option.type(), now.spot(), option.strike()).delta());
    }

    private ExpiryPricer pricer(Sale sale, Observation now) {
        return Objects.requireNonNull(now.curve())
                .pricer(now.timeMicros(), now.spotMicros(), sale.expiryMicros(), plan.rate(), plan.yield());
    }

    private long tradingMicros(Observation observation) {
        return calendar.tradingMicrosAt(observation.timeMicros());
    }

    private static Observation last(List<Observation> list) {
        return list.get(list.size() - 1);
    }
}
