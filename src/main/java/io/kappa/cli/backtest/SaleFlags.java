package io.kappa.cli.backtest;

import io.kappa.cli.flags.Fraction;
import io.kappa.cli.flags.Quantities;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.TradingTime;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.simulation.SoldOption;
import io.kappa.simulation.TradingCosts;
import io.kappa.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags that say what a backtest's seller writes and how often the hedge is set, as a picocli mixin. */
final class SaleFlags {
    private static final Range COST = new Range(0, 0.5, "a fraction of the value traded: write 0.05% or 0.0005");
    private static final Range REBALANCES = new Range(1, 100_000, "times in an option's life");

    @Option(names = "--type", paramLabel = "TYPE", description = "call (default) or put.")
    private OptionType type = OptionType.CALL;

    @Option(
            names = "--strike",
            paramLabel = "STRIKE",
            converter = StrikeConverter.class,
            description = "A price, or a percentage of the spot at the sale. Default: 100%%.")
    private Strike strike = new Strike(1, true);

    @Option(
            names = "--hedge-strike",
            paramLabel = "STRIKE",
            converter = StrikeConverter.class,
            description = "The secondary option's, likewise. Default: 0.9 K for a call, K / 0.9 for a put.")
    private @Nullable Strike hedgeStrike;

    @Option(
            names = "--expiry",
            paramLabel = "TIME",
            converter = TradingTime.WithClearUnit.class,
            description = "The option's life in trading time. Default: 20d, or 1d on files.")
    private @Nullable TradingTime expiry;

    @Option(
            names = "--rebalances",
            paramLabel = "N",
            split = ",",
            defaultValue = "20,80,320",
            description = "How many times in that life the hedge is set. Default: 20,80,320.")
    private List<Integer> rebalances;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "The annual interest rate. Default: 5%%, or 0 on files.")
    private @Nullable Double rate;

    @Option(
            names = "--yield",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "The annual dividend yield. Default: 0.")
    private @Nullable Double dividendYield;

    @Option(
            names = "--cost",
            paramLabel = "FRACTION",
            converter = Fraction.class,
            description = "The cost of a trade, as a fraction of its value. Default: 0.")
    private double cost;

    @Option(
            names = "--option-cost",
            paramLabel = "FRACTION",
            converter = Fraction.class,
            description = "The same for secondary options, if it differs.")
    private @Nullable Double optionCost;

    record Strike(double amount, boolean ofSpot) {
        double at(double spot) {
            return ofSpot ? amount * spot : amount;
        }

        @Override
        public String toString() {
            return ofSpot ? Numbers.percentAsFlag(amount) + " of the spot" : Numbers.asFlag(amount);
        }
    }

    static final class StrikeConverter implements ITypeConverter<Strike> {
        @Override
        public Strike convert(String text) {
            return new Strike(Quantities.fraction(text), text.strip().endsWith("%"));
        }
    }

    void check() {
        Range.PRICE.require("--strike", strike.amount());
        Range.PRICE.require("--hedge-strike", secondary().amount());
        Range.RATE.require("--rate", rateOr(0));
        Range.RATE.require("--yield", dividendYield());
        COST.require("--cost", tradingCosts().shareCost());
        COST.require("--option-cost", tradingCosts().optionCost());
        REBALANCES.require("The length of --rebalances", rebalances.size());
        rebalances.forEach(count -> REBALANCES.require("--rebalances", count));
        if (expiry != null && expiry.isZero()) {
            throw new UnusableArgumentException("--expiry must be above 0");
        }
    }

    SoldOption optionAt(double spot) {
        return new SoldOption(type, strike.at(spot), secondary().at(spot));
    }

    TradingTime expiryOr(String fallback) {
        return expiry == null ? TradingTime.parse(fallback) : expiry;
    }

    double rateOr(double fallback) {
        return Objects.requireNonNullElse(rate, fallback);
    }

    double dividendYield() {
        return Objects.requireNonNullElse(dividendYield, 0.0);
    }

    @Nullable
    Double statedRate() {
        return rate;
    }

    @Nullable
    Double statedYield() {
        return dividendYield;
    }

    List<Integer> rebalances() {
        return rebalances.stream().distinct().sorted().toList();
    }

    TradingCosts tradingCosts() {
        return new TradingCosts(cost, Objects.requireNonNullElse(optionCost, cost));
    }

    String describe(TradingTime life, double annualRate) {
        String costs = tradingCosts().equals(TradingCosts.NONE)
                ? "trading is free"
                : "a trade costs " + Numbers.percentAsFlag(cost) + " in shares and "
                        + Numbers.percentAsFlag(tradingCosts().optionCost()) + " in options";
        return "A seller writes a " + life + " " + type.name().toLowerCase(Locale.ROOT) + " struck at " + strike
                + ". The secondary option is struck at " + secondary() + ". The rate is "
                + Numbers.percentAsFlag(annualRate)
                + ", the yield " + Numbers.percentAsFlag(dividendYield()) + ", and " + costs + ".";
    }

    private Strike secondary() {
        return hedgeStrike != null
                ? hedgeStrike
                : new Strike(PsiHedge.usualSecondaryStrike(type, strike.amount()), strike.ofSpot());
    }
}
