package io.kappa.simulation;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.PsiHedge;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sells one underlying's listed options at their bid, hedges them at the quotes that followed, and values everything at
 * the mid at the session's end. {@link #add} each {@link BookEntry} that the engine publishes, and then call
 * {@link #finish}. So every price and delta is the engine's own.
 */
public final class QuoteBacktest {
    /** Only options near the money are sold, as the others' premiums are mostly intrinsic value or spread. */
    public static final double LEAST_DELTA = 0.25;

    /** Nothing is sold for this long after the open, since the first quotes of a day are wide and far apart. */
    public static final double OPENING_SECONDS = 900;

    private final String symbol;
    private final TradingCalendar calendar;
    private final double shareCost;
    private final Map<Plan, OutcomeStatistics> statisticsByPlan = new LinkedHashMap<>();
    private final Map<String, BookEntry> latestEntries = new HashMap<>();
    private final Map<String, List<Sale>> sales = new TreeMap<>();
    private final Set<Long> sessionsWithSales = new HashSet<>();
    private @Nullable Instant time;
    private @Nullable Session session;
    private int options;

    private record Plan(HedgeStrategy strategy, int rebalances) {}

    public QuoteBacktest(String symbol, TradingCalendar calendar, List<Integer> rebalances, double shareCost) {
        this.symbol = symbol;
        this.calendar = calendar;
        this.shareCost = shareCost;
        rebalances.forEach(count -> Stream.of(HedgeStrategy.values())
                .forEach(strategy -> statisticsByPlan.put(new Plan(strategy, count), new OutcomeStatistics())));
    }

    /** Takes the entries in their order. */
    public void add(BookEntry entry) {
        if (entry.time() == null) {
            return;
        }
        if (!entry.time().equals(time)) {
            trade();
            time = entry.time();
            if (session == null || Micros.of(time) > session.closeMicros()) {
                endSession();
                session = calendar.sessionAtOrAfter(Micros.of(time));
            }
        }
        // An entry that comes with no new tick may hold a quote from after its spot. It is skipped, so that no trade
        // uses a later quote.
        if (entry.quoteTime() == null || !entry.quoteTime().isAfter(entry.time())) {
            latestEntries.put(entry.contractId(), entry);
        }
    }

    /** Call after the last entry. Empty if nothing was sold. */
    public List<HedgeResult> finish() {
        trade();
        endSession();
        return options == 0
                ? List.of()
                : statisticsByPlan.entrySet().stream()
                        .map(statistics -> statistics
                                .getValue()
                                .result(
                                        symbol,
                                        statistics.getKey().strategy(),
                                        statistics.getKey().rebalances()))
                        .toList();
    }

    public int options() {
        return options;
    }

    public int sessions() {
        return sessionsWithSales.size();
    }

    private void trade() {
        if (time == null || session == null) {
            return;
        }
        double length = calendar.tradingSecondsBetween(session.openMicros(), session.closeMicros());
        double elapsed = calendar.tradingSecondsBetween(session.openMicros(), Micros.of(time));
        for (BookEntry entry : latestEntries.values()) {
            if (elapsed >= OPENING_SECONDS
                    && elapsed < length / 2
                    && !sales.containsKey(entry.contractId())
                    && isWorthSelling(entry)) {
                sales.put(
                        entry.contractId(),
                        statisticsByPlan.keySet().stream()
                                .map(plan -> new Sale(plan, entry, elapsed / length))
                                .toList());
                sessionsWithSales.add(session.openMicros());
            }
        }
        sales.values().forEach(its -> its.forEach(sale -> sale.follow(elapsed / length)));
    }

    private boolean isWorthSelling(BookEntry entry) {
        return hasMarket(entry)
                && hasMarket(latestEntries.get(entry.hedgeContractId()))
                && Math.abs(Math.abs(required(entry.delta())) - 0.5) <= 0.5 - LEAST_DELTA;
    }

    private void endSession() {
        sales.values()
                .forEach(its -> its.forEach(sale ->
                        Objects.requireNonNull(statisticsByPlan.get(sale.plan)).add(sale.outcome())));
        options += sales.size();
        sales.clear();
        latestEntries.clear();
    }

    private static boolean hasMarket(@Nullable BookEntry entry) {
        return entry != null && entry.state() == ContractState.LIVE && entry.edge() != null;
    }

    /**
     * What an option is worth: its mid, where a missing bid counts as 0. With no ask, or once it has ended, the model's
     * price stands in.
     */
    private static double mark(BookEntry entry) {
        return entry.state() != ContractState.LIVE || entry.ask() == null
                ? required(entry.price())
                : (Objects.requireNonNullElse(entry.bid(), 0.0) + entry.ask()) / 2;
    }

    /** The entry's delta, less the difference that tau makes to the delta of a European option on the same terms. */
    private static double blackScholesDelta(BookEntry entry) {
        ModelParameters parameters =
                new ModelParameters(required(entry.sigmaPerSqrtSecond()), required(entry.tauSeconds()));
        Expiry left = new Expiry(
                required(entry.tradingSecondsToExpiry()), 0, 0, 0, required(entry.overnightVarianceToExpiry()));
        ToDoubleFunction<ModelParameters> delta = its -> new ExpiryPricer(its, left)
                .value(entry.type(), required(entry.spot()), entry.strike())
                .delta();
        return required(entry.delta())
                + delta.applyAsDouble(parameters.uncorrelated())
                - delta.applyAsDouble(parameters);
    }

    private static double required(@Nullable Double field) {
        return Objects.requireNonNull(field);
    }

    /** One option that has been sold, and its hedge by one plan. */
    private final class Sale {
        final Plan plan;
        private final String id;
        private final double premium;
        private final double soldAtShare;
        private String secondaryId;
        private long lastPart = -1;
        private double cash;
        private double holding;
        private double turnover;
        private double costs;
        private double tiedUpAtSale;
        private double tiedUp;
        private int rebalances;
        private int weakRebalances;

        Sale(Plan plan, BookEntry option, double soldAtShare) {
            this.plan = plan;
            this.soldAtShare = soldAtShare;
            id = option.contractId();
            secondaryId = Objects.requireNonNull(option.hedgeContractId());
            premium = required(option.bid());
            cash = premium;
        }

        /** Rebalances once in each of the equal parts of the rest of the session. */
        void follow(double sessionShare) {
            long part = (long) ((sessionShare - soldAtShare) / (1 - soldAtShare) * plan.rebalances());
            BookEntry option = entry(id);
            if (part <= lastPart || part >= plan.rebalances() || option.state() != ContractState.LIVE) {
                return;
            }
            lastPart = part;
            if (plan.strategy().holdsShares()) {
                double spot = required(option.spot());
                tradeTo(
                        plan.strategy() == HedgeStrategy.OU_DELTA
                                ? required(option.delta())
                                : blackScholesDelta(option),
                        spot * (1 - shareCost),
                        spot * (1 + shareCost));
            } else {
                followPsi(option);
            }
            tiedUp += Math.abs(holding) * unitValue();
            tiedUpAtSale = rebalances++ == 0 ? tiedUp : tiedUpAtSale;
        }

        private void followPsi(BookEntry option) {
            BookEntry held = entry(secondaryId);
            if (!canHedge(held, option)
                    && option.hedgeContractId() != null
                    && canHedge(latestEntries.get(option.hedgeContractId()), option)) {
                tradeTo(
                        0,
                        Objects.requireNonNullElse(held.bid(), 0.0),
                        Objects.requireNonNullElse(held.ask(), mark(held)));
                secondaryId = option.hedgeContractId();
            }
            BookEntry secondary = entry(secondaryId);
            if (canHedge(secondary, option)) {
                tradeTo(
                        required(option.delta()) / required(secondary.delta()),
                        required(secondary.bid()),
                        required(secondary.ask()));
            } else {
                weakRebalances++;
            }
        }

        private boolean canHedge(@Nullable BookEntry secondary, BookEntry option) {
            return secondary != null
                    && hasMarket(secondary)
                    && Math.abs(required(option.delta())) < PsiHedge.MAX_PSI * Math.abs(required(secondary.delta()));
        }

        private void tradeTo(double target, double bid, double ask) {
            double quantity = target - holding;
            cash -= quantity * (quantity > 0 ? ask : bid);
            costs += Math.abs(quantity) * (ask - bid) / 2;
            turnover += Math.abs(quantity) * (ask + bid) / 2;
            holding = target;
        }

        private double unitValue() {
            return plan.strategy().holdsShares() ? required(entry(id).spot()) : mark(entry(secondaryId));
        }

        HedgeAccount.Outcome outcome() {
            return new HedgeAccount.Outcome(
                    premium,
                    cash + holding * unitValue() - mark(entry(id)),
                    tiedUpAtSale,
                    tiedUp / rebalances,
                    turnover,
                    costs,
                    rebalances,
                    weakRebalances);
        }

        private BookEntry entry(String contractId) {
            return Objects.requireNonNull(latestEntries.get(contractId));
        }
    }
}
