package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.OptionValuer;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.SigmaChoice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** All that is held, valued in one market. */
public final class MarkedBook {
    private static final double[] SPOT_MOVES = {-0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1};
    private static final double[] VOLATILITY_MOVES = {-0.1, -0.05, 0, 0.05, 0.1};

    /** A record lists no more holdings than this, so that it fits a broker's limit. */
    private static final int MOST_LISTED = 5000;

    private static final String OLD_QUOTES = " is priced on quotes that have stopped.";

    final MarketSnapshot market;
    final List<Line> lines;
    final double shares;

    /** Null while there is no sigma, or the amounts are too large to square. */
    final @Nullable RiskModel riskModel;

    /** Of all that has a price. */
    final Exposure exposure = new Exposure();

    /** @param priced null while the contract has no sigma */
    record Line(
            Contract contract, double filled, @Nullable PricedContract priced, boolean isInDoubt, boolean isWithdrawn) {
        double quantity() {
            return contract.position() + filled;
        }

        boolean isOnQuotes() {
            return priced != null && priced.sigma() instanceof SigmaChoice.Quoted;
        }

        boolean isOnOldQuotes() {
            return priced != null && priced.sigma() instanceof SigmaChoice.Quoted quoted && quoted.isOld();
        }

        double units() {
            return quantity() * contract.multiplier();
        }
    }

    MarkedBook(MarketSnapshot market, List<Line> lines, double shares) {
        this.market = market;
        this.lines = lines;
        this.shares = shares;
        RiskModel model =
                RiskModel.of(market, lines.stream().map(Line::contract).toList());
        if (model != null) {
            exposure.change(model.ofShare(), 0, shares);
            for (Line line : lines) {
                PricedContract priced = line.priced();
                if (priced != null) {
                    exposure.change(
                            model.of(
                                    line.contract(),
                                    priced.option(),
                                    priced.option().value()),
                            0,
                            line.quantity());
                }
            }
        }
        riskModel = Double.isFinite(exposure.variance()) ? model : null;
    }

    @Nullable
    Double risk() {
        return riskModel == null ? null : exposure.risk();
    }

    /** Why some holding's price cannot be relied on, if one cannot. */
    public List<String> staleWarnings() {
        List<String> warnings = new ArrayList<>(0);
        warn(
                warnings,
                line -> line.priced() == null,
                " has no price until there is a usable fit, a starting sigma or a quote.");
        warn(
                warnings,
                Line::isInDoubt,
                " may be in other units than the spot. Declare the split, or send the contract again.");
        if (!hasCurrentQuotes()) {
            warn(warnings, Line::isOnOldQuotes, OLD_QUOTES);
        }
        return warnings;
    }

    /** Vendors drop an expiry in its last days. That one holding must not stop the hedging of all the others. */
    private boolean hasCurrentQuotes() {
        return lines.stream().anyMatch(line -> line.isOnQuotes() && !line.isOnOldQuotes() && line.quantity() != 0);
    }

    private void warn(List<String> warnings, Predicate<Line> holds, String what) {
        List<Line> found = lines.stream().filter(holds).toList();
        if (!found.isEmpty()) {
            warnings.add("\"" + found.get(0).contract().id() + "\""
                    + (found.size() > 1 ? ", like " + (found.size() - 1) + " more," : "") + what);
        }
    }

    /** The ledger must have been marked in this market last. {@code otherWarnings} do not make the record stale. */
    public Portfolio toRecord(
            String underlying, Ledger ledger, List<String> staleWarnings, List<String> otherWarnings) {
        List<String> warnings = new ArrayList<>(staleWarnings);
        warnings.addAll(otherWarnings);
        if (hasCurrentQuotes()) {
            warn(warnings, Line::isOnOldQuotes, OLD_QUOTES);
        }
        warn(
                warnings,
                Line::isWithdrawn,
                " has been withdrawn, but its fills are still held. Send it again, or bust them.");
        ledger.gains
                .deliveredId()
                .ifPresent(
                        id -> warnings.add(
                                "An American option, \"" + id + "\", expired in the money and is"
                                        + " settled in cash here. Shares would be delivered: send those as a fill at the closing price."));
        if (lines.size() > MOST_LISTED) {
            warnings.add("Only the first " + MOST_LISTED + " of " + lines.size()
                    + " holdings are listed. The figures count all.");
        }
        return new Portfolio(
                underlying,
                Micros.toInstant(market.timeMicros()),
                market.spot(),
                !staleWarnings.isEmpty(),
                List.copyOf(warnings),
                ledger.fills.lastId(),
                shares,
                lines.stream().limit(MOST_LISTED).map(MarkedBook::toHolding).toList(),
                shares * market.spot() + sum(OptionPrice::price),
                shares + sum(OptionPrice::delta),
                sum(OptionPrice::gamma),
                sum(OptionPrice::vegaPerPoint),
                sum(OptionPrice::thetaPerDay),
                sum(OptionPrice::rhoPerPoint),
                risk(),
                ledger.gains.total(),
                ledger.gains.session(),
                ledger.gains.parts(),
                scenarios());
    }

    private static Portfolio.Holding toHolding(Line line) {
        Double price = line.priced() == null ? null : line.priced().price().price();
        return new Portfolio.Holding(
                line.contract().id(),
                line.quantity(),
                line.filled(),
                price,
                price == null ? null : 0 + line.units() * price);
    }

    private double sum(ToDoubleFunction<OptionPrice> figure) {
        double sum = 0;
        for (Line line : lines) {
            sum += line.priced() == null
                    ? 0
                    : line.units() * figure.applyAsDouble(line.priced().price());
        }
        return sum;
    }

    private List<Portfolio.Scenario> scenarios() {
        List<Portfolio.Scenario> scenarios = new ArrayList<>();
        for (double volatilityMove : VOLATILITY_MOVES) {
            MarketSnapshot shifted = volatilityMove == 0 ? market : market.withSigmaShiftedBy(volatilityMove);
            double[] gains = Arrays.stream(SPOT_MOVES)
                    .map(move -> 0 + shares * market.spot() * move)
                    .toArray();
            for (Line line : lines) {
                PricedContract priced = line.priced();
                if (priced != null && line.quantity() != 0) {
                    OptionValuer option = shifted.valuer(line.contract());
                    for (int index = 0; index < gains.length; index++) {
                        gains[index] += line.units()
                                * (option.priceAfterMove(SPOT_MOVES[index])
                                        - priced.price().price());
                    }
                }
            }
            for (int index = 0; index < gains.length; index++) {
                scenarios.add(new Portfolio.Scenario(SPOT_MOVES[index], volatilityMove, gains[index]));
            }
        }
        return List.copyOf(scenarios);
    }
}
