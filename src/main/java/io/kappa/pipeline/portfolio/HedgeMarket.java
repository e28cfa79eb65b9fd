package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Valuation;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.price.OptionValuer;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.QuoteChain;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Says what a book may be hedged with at one moment. The desk's own positions are not: closing them is not hedging them. */
final class HedgeMarket {
    /** An option with less delta is hardly traded, and would be needed by the thousand. */
    private static final double LEAST_DELTA = 0.05;

    /** A hedge with fewer sessions left is closed, unless it expires with or after one of the positions. */
    static final int ROLL_SESSIONS = 2;

    /** With fewer sessions left, an option's Greeks change too fast for it to hedge anything that outlives it. */
    private static final int LEAST_SESSIONS = 10;

    /** A hedge is expected to stand this long. One that expires sooner counts as costing its rolls too. */
    private static final double USUAL_SESSIONS_HELD = 20;

    private final MarkedBook book;
    private final RiskModel riskModel;
    private final Ledger ledger;
    private final HedgingSettings settings;
    private final Predicate<String> isInDoubt;
    private final Instant firstPositionExpiry;
    private final Instant lastPositionExpiry;
    private final Map<Instant, Double> sessionsLeft = new HashMap<>();

    final Map<String, Tradable> byAccount = new LinkedHashMap<>();

    /** The held hedges that near their expiry. They are in {@link #byAccount} too, but only to be closed. */
    final List<Tradable> expiring = new ArrayList<>();

    HedgeMarket(
            MarkedBook book,
            RiskModel riskModel,
            Ledger ledger,
            HedgingSettings settings,
            Predicate<String> isInDoubt) {
        this.book = book;
        this.riskModel = riskModel;
        this.ledger = ledger;
        this.settings = settings;
        this.isInDoubt = isInDoubt;
        List<Instant> expiries = book.lines.stream()
                .filter(line -> line.contract().position() != 0 && line.quantity() != 0)
                .map(line -> line.contract().expiry())
                .sorted()
                .toList();
        firstPositionExpiry = expiries.isEmpty() ? Instant.MIN : expiries.get(0);
        lastPositionExpiry = expiries.isEmpty() ? Instant.MIN : expiries.get(expiries.size() - 1);

        double spot = book.market.spot();
        if (settings.instruments() != HedgingSettings.Instruments.OPTIONS) {
            byAccount.put(
                    Ledger.SHARES,
                    new Tradable(
                            Ledger.SHARES,
                            book.shares,
                            riskModel.ofShare(),
                            spot * (1 - settings.shareCost()),
                            spot * (1 + settings.shareCost()),
                            1,
                            0));
        }
        if (settings.instruments() != HedgingSettings.Instruments.SHARES) {
            QuoteChain quotes = book.market.quotes();
            quotes.expiries().forEach(expiry -> quotes.of(expiry).forEach(this::offer));
        }
    }

    private void offer(ContractQuote quoted) {
        Contract contract = quoted.contract();
        if (book.market.quoteRule().problem(quoted) != null
                || isInDoubt.test(contract.id())
                || ledger.hasPosition(contract.id())) {
            return;
        }
        double held = ledger.quantity(contract.id());
        double sessions = sessionsLeft.computeIfAbsent(contract.expiry(), this::sessionsUntil);
        boolean outlivesAPosition = !contract.expiry().isBefore(firstPositionExpiry);
        if (sessions == 0
                || (held == 0
                        && (lastPositionExpiry.equals(Instant.MIN)
                                || (sessions < LEAST_SESSIONS && !outlivesAPosition)))) {
            return;
        }
        OptionValuer option = book.market.valuer(contract);
        Valuation value = option.value();
        if (option.variance() == 0 || (held == 0 && Math.abs(value.delta()) <= LEAST_DELTA)) {
            return;
        }
        double rolls = held == 0 && contract.expiry().isBefore(lastPositionExpiry)
                ? Math.max(0, USUAL_SESSIONS_HELD / Math.max(1, sessions) - 1)
                : 0;
        Tradable tradable = new Tradable(
                contract.id(),
                held,
                riskModel.of(contract, option, value),
                quoted.bid(),
                quoted.ask(),
                contract.multiplier(),
                rolls);
        byAccount.put(contract.id(), tradable);
        if (sessions < ROLL_SESSIONS && !outlivesAPosition) {
            expiring.add(tradable);
        }
    }

    private double sessionsUntil(Instant expiry) {
        TradingCalendar calendar = book.market.calendar();
        long nowMicros = book.market.timeMicros();
        return calendar.tradingSecondsBetween(nowMicros, Math.max(nowMicros, Micros.of(expiry)))
                / calendar.tradingSecondsPerSession();
    }

    /** Whether options are wanted, and none can be traded. */
    boolean lacksOptions() {
        return settings.instruments() != HedgingSettings.Instruments.SHARES
                && !lastPositionExpiry.equals(Instant.MIN)
                && byAccount.keySet().stream().allMatch(Ledger.SHARES::equals);
    }
}
