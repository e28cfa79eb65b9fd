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
 * Sells one underlying's listed options at their bid, hedges them at the quotes that followed, and marks all at the mid
 * at the session's end. It reads the book, so every price and delta is the engine's own.
 */
public final class QuoteBacktest {
    /** Only options near the money are sold, as the others' premiums are mostly intrinsic value or spread. */
    public static final double LEAST_DELTA = 0.25;

    /** The first quotes of a day are wide and far apart. */
    private static final double OPENING_SECONDS = 900;

    private final String symbol;
    private final TradingCalendar calendar;
    private final double shareCost;
    private final Map<Plan, Tally> tallies = new LinkedHashMap<>();
    private final Map<String, BookEntry> book = new HashMap<>();
    private final Map<String, List<Sale>> sales = new TreeMap<>();
    private final Set<Long> sessionsWithSales = new HashSet<>();
    private @Nullable Instant time;
    private @Nullable Session session;
    private int options;

    private record Plan(Strategy strategy, int rebalances) {}

    public QuoteBacktest(String symbol, TradingCalendar calendar, List<Integer> rebalances, double shareCost) {
        this.symbol = symbol;
        this.calendar = calendar;
        this.shareCost = shareCost;
        rebalances.forEach(count ->
                Stream.of(Strategy.values()).forEach(strategy -> tallies.put(new Plan(strategy, count), new Tally())));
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
        // An entry that comes with no new tick may hold a quote from after its spot.
        if (entry.quoteTime() == null || !entry.quoteTime().isAfter(entry.time())) {
            book.put(entry.contractId(), entry);
        }
    }

    /** Call after the last entry. Empty if nothing was sold. */
    public List<HedgeResult> finish() {
        trade();
        endSession();
        return options == 0
                ? List.of()
                : tallies.entrySet().stream()
                        .map(tally -> tally.getValue()
                                .result(
                                        symbol,
                                        tally.getKey().strategy(),
                                        tally.getKey().rebalances()))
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
        for (BookEntry entry : book.values()) {
            if (elapsed >= OPENING_SECONDS
                    && elapsed < length / 2
                    && !sales.containsKey(entry.contractId())
                    && isWorthSelling(entry)) {
                sales.put(
                        entry.contractId(),
                        tallies.keySet().stream()
                                .map(plan -> new Sale(plan, entry, elapsed / length))
                                .toList());
                sessionsWithSales.add(session.openMicros());
            }
        }
        sales.values().forEach(its -> its.forEach(sale -> sale.follow(elapsed / length)));
    }

    private boolean isWorthSelling(BookEntry entry) {
        return hasMarket(entry)
                && hasMarket(book.get(entry.hedgeContractId()))
                && Math.abs(Math.abs(number(entry.delta())) - 0.5) <= 0.5 - LEAST_DELTA;
    }

    private void endSession() {
        sales.values()
                .forEach(its -> its.forEach(
                        sale -> Objects.requireNonNull(tallies.get(sale.plan)).add(sale.outcome())));
        options += sales.size();
        sales.clear();
        book.clear();
    }

    private static boolean hasMarket(@Nullable BookEntry entry) {
        return entry != null && entry.state() == ContractState.LIVE && entry.edge() != null;
    }

    /** A missing bid is 0. With no ask, the model's price stands in. */
    private static double mark(BookEntry entry) {
        return entry.state() != ContractState.LIVE || entry.ask() == null
                ? number(entry.price())
                : (Objects.requireNonNullElse(entry.bid(), 0.0) + entry.ask()) / 2;
    }

    /** The entry's delta, with what tau does to a European option's taken off. */
    private static double blackScholesDelta(BookEntry entry) {
        ModelParameters parameters =
                new ModelParameters(number(entry.sigmaPerSqrtSecond()), number(entry.tauSeconds()));
        Expiry left =
                new Expiry(number(entry.tradingSecondsToExpiry()), 0, 0, 0, number(entry.overnightVarianceToExpiry()));
        ToDoubleFunction<ModelParameters> delta = its -> new ExpiryPricer(its, left)
                .value(entry.type(), number(entry.spot()), entry.strike())
                .delta();
        return number(entry.delta()) + delta.applyAsDouble(parameters.uncorrelated()) - delta.applyAsDouble(parameters);
    }

    private static double number(@Nullable Double field) {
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
            premium = number(option.bid());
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
                double spot = number(option.spot());
                tradeTo(
                        plan.strategy() == Strategy.OU_DELTA ? number(option.delta()) : blackScholesDelta(option),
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
            if (!serves(held, option)
                    && option.hedgeContractId() != null
                    && serves(book.get(option.hedgeContractId()), option)) {
                tradeTo(
                        0,
                        Objects.requireNonNullElse(held.bid(), 0.0),
                        Objects.requireNonNullElse(held.ask(), mark(held)));
                secondaryId = option.hedgeContractId();
            }
            BookEntry secondary = entry(secondaryId);
            if (serves(secondary, option)) {
                tradeTo(
                        number(option.delta()) / number(secondary.delta()),
                        number(secondary.bid()),
                        number(secondary.ask()));
            } else {
                weakRebalances++;
            }
        }

        private boolean serves(@Nullable BookEntry secondary, BookEntry option) {
            return secondary != null
                    && hasMarket(secondary)
                    && Math.abs(number(option.delta())) < PsiHedge.MAX_PSI * Math.abs(number(secondary.delta()));
        }

        private void tradeTo(double target, double bid, double ask) {
            double quantity = target - holding;
            cash -= quantity * (quantity > 0 ? ask : bid);
            costs += Math.abs(quantity) * (ask - bid) / 2;
            turnover += Math.abs(quantity) * (ask + bid) / 2;
            holding = target;
        }

        private double unitValue() {
            return plan.strategy().holdsShares() ? number(entry(id).spot()) : mark(entry(secondaryId));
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
            return Objects.requireNonNull(book.get(contractId));
        }
    }
}
