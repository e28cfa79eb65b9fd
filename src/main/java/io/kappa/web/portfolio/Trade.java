package io.kappa.web.portfolio;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.LatestBook;
import io.kappa.web.summary.PortfolioSummary;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One thing to buy or sell, with all that a trader needs in one row. It is a leg of the book's order, or under
 * {@code hedging=contract} the next trade of one contract's hedge.
 *
 * @param isDue false for a leg that was assumed to be filled at once, which is shown only as the last that was ordered
 * @param quantity options, or units of the underlying; always positive
 * @param contractId null for the underlying, and for an option that has no quote
 * @param type null for the underlying, like {@code strike} and {@code expiry}
 * @param price the ask or the bid, for one unit of the underlying; null without a quote to trade on
 * @param cost the money to pay, with the multiplier; negative for a sale
 * @param target what is held once the leg is filled. It and the risks, which are the whole order's, are null for a contract's hedge.
 */
public record Trade(
        String underlying,
        Instant time,
        boolean isDue,
        boolean stale,
        Side side,
        double quantity,
        String instrument,
        @Nullable String contractId,
        @Nullable OptionType type,
        @Nullable Double strike,
        @Nullable Instant expiry,
        @Nullable Double price,
        @Nullable Double cost,
        @Nullable Double target,
        @Nullable Double riskBefore,
        @Nullable Double riskAfter,
        String reason) {

    private static final String CONTRACT_HEDGE_NOTE =
            "A trade that restores a ψ-hedge assumes that every earlier signal was traded, and has no risk figures."
                    + " The portfolio counts such hedges only once you report them as fills.";

    /** A smaller trade would show as 0. */
    private static final double LEAST_QUANTITY = 0.0005;

    /** Which way it goes. */
    public enum Side {
        BUY,
        SELL;

        static Side of(double signedQuantity) {
            return signedQuantity > 0 ? BUY : SELL;
        }
    }

    /** {@code isStale} says that the underlying's figures have stopped moving. */
    public static List<Trade> of(InstrumentSummary instrument, boolean isStale) {
        PortfolioSummary holdings = instrument.holdings();
        Portfolio portfolio = holdings.portfolio();
        LatestBook book = instrument.book();
        HedgingSettings hedging = instrument.settings().hedging();
        if (portfolio == null) {
            return List.of();
        }
        if (hedging.mode() == HedgingSettings.Mode.CONTRACT) {
            return portfolio.holdings().stream()
                    .map(holding -> book.get(holding.contractId()))
                    .filter(Objects::nonNull)
                    .flatMap(entry -> nextOf(entry, isStale).stream())
                    .toList();
        }
        boolean isDue = hedging.fills() == HedgingSettings.Fills.REPORTED;
        Orders orders = isDue ? holdings.latestOrders() : holdings.latestWithLegs();
        return orders == null
                ? List.of()
                : orders.legs().stream()
                        .map(leg -> of(orders, leg, book.get(leg.contractId()), isDue, isDue && isStale))
                        .toList();
    }

    /** The note that these trades need, or nothing. */
    public static String noteOn(List<Trade> trades) {
        return trades.stream().anyMatch(trade -> trade.target == null) ? CONTRACT_HEDGE_NOTE : "";
    }

    /** {@code option} is null for the underlying, and for an option whose entry has not been read. */
    private static Trade of(Orders orders, Orders.Leg leg, @Nullable BookEntry option, boolean isDue, boolean isStale) {
        String id = leg.contractId();
        return new Trade(
                orders.underlying(),
                orders.time(),
                isDue,
                isStale,
                Side.of(leg.quantity()),
                Math.abs(leg.quantity()),
                Objects.requireNonNullElse(id, orders.underlying()),
                id,
                option == null ? null : option.type(),
                option == null ? null : option.strike(),
                option == null ? null : option.expiry(),
                leg.price(),
                id != null && option == null
                        ? null
                        : leg.quantity() * leg.price() * (option == null ? 1 : option.multiplier()),
                leg.target(),
                orders.riskBefore(),
                orders.riskAfter(),
                leg.reason());
    }

    private static Optional<Trade> nextOf(BookEntry hedged, boolean isStale) {
        Double quantity = hedged.nextTradeQuantity();
        Double cost = hedged.nextTradeCost();
        if (quantity == null || Math.abs(quantity) < LEAST_QUANTITY || hedged.time() == null) {
            return Optional.empty();
        }
        return Optional.of(new Trade(
                hedged.underlying(),
                hedged.time(),
                true,
                isStale || hedged.stale(),
                Side.of(quantity),
                Math.abs(quantity),
                Objects.requireNonNullElse(hedged.hedgeContractId(), hedged.underlying() + " option, not quoted"),
                hedged.hedgeContractId(),
                hedged.type(),
                hedged.hedgeStrike(),
                hedged.hedgeExpiry(),
                cost == null ? null : cost / quantity / hedged.multiplier(),
                cost,
                null,
                null,
                null,
                "Restores the ψ-hedge of " + PAGE.exact(hedged.position()) + " " + hedged.contractId()));
    }
}
