package io.kappa.cli.price;

import io.kappa.KappaException;
import io.kappa.cli.flags.DayCount;
import io.kappa.cli.flags.Fraction;
import io.kappa.cli.flags.Quantities;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.TradingTime;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.price.PricedOption.GivenVelocity;
import io.kappa.model.CashDividend;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.OptionType;
import io.kappa.model.PriceOutOfBoundsException;
import io.kappa.model.PsiHedge;
import io.kappa.model.QuotedOption;
import io.kappa.model.ReturnProcess;
import io.kappa.model.UnderlyingKind;
import io.kappa.model.VelocityPricer;
import io.kappa.text.Numbers;
import io.kappa.tickfile.table.DecimalMark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags that describe one option to {@code price}, as a picocli mixin. A mistake throws a {@link UnusableArgumentException}. */
final class PriceFlags {
    /** Keeps the price given the velocity finite: a velocity moves the log price by at most this much. */
    private static final Range MOVE = new Range(-50, 50, "as the log return that it brings by expiry");

    @Option(names = "--type", paramLabel = "TYPE", description = "call (default) or put.")
    private OptionType type = OptionType.CALL;

    @Option(names = "--spot", paramLabel = "PRICE", description = "The underlying's price.")
    private @Nullable Double spot;

    @Option(names = "--strike", paramLabel = "PRICE", description = "The strike.")
    private @Nullable Double strike;

    @Option(
            names = "--expiry",
            paramLabel = "TIME",
            converter = TradingTime.WithClearUnit.class,
            description = "The trading time left, such as 90min, 20d, 3mo or 1y.")
    private @Nullable TradingTime expiry;

    @Option(
            names = "--sigma",
            paramLabel = "SIGMA",
            converter = Fraction.class,
            description = "The annual volatility, such as 30%%.")
    private @Nullable Double sigma;

    @Option(
            names = "--tau",
            paramLabel = "TIME",
            converter = TradingTime.Any.class,
            description = "The correlation time, such as 2min or 1d. Default: 0, which is Black-Scholes.")
    private @Nullable TradingTime tau;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "The annual, continuous interest rate. Default: 0.")
    private double rate;

    @Option(
            names = "--yield",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "The annual, continuous dividend yield. Default: 0.")
    private double dividendYield;

    @Option(names = "--style", paramLabel = "STYLE", description = "european (default) or american.")
    private ExerciseStyle style = ExerciseStyle.EUROPEAN;

    @Option(names = "--future", description = "The underlying is a future, and --spot is its price.")
    private boolean isFuture;

    @Option(
            names = "--dividend",
            paramLabel = "TIME:CASH",
            split = ";",
            converter = DividendConverter.class,
            description = "A cash dividend that goes ex after this time, such as 20d:0.82. It may be repeated.")
    private List<Dividend> dividends = new ArrayList<>();

    @Option(
            names = "--hedge-strike",
            paramLabel = "PRICE",
            description = "The secondary option's strike. Default: 0.9 K for a call, K / 0.9 for a put.")
    private @Nullable Double hedgeStrike;

    @Option(
            names = "--hedge-expiry",
            paramLabel = "TIME",
            converter = TradingTime.WithClearUnit.class,
            description = "The secondary option's time left. Default: the same.")
    private @Nullable TradingTime hedgeExpiry;

    @Option(
            names = "--price",
            paramLabel = "PRICE",
            description = "A market price. Implies sigma, or tau if --sigma is given.")
    private @Nullable Double marketPrice;

    @Option(
            names = "--velocity",
            paramLabel = "RATE",
            converter = VelocityConverter.class,
            description = "Also price for a known velocity, such as 1%%/d, 0.01%%/min or 2.5/y.")
    private @Nullable Velocity velocity;

    @Option(
            names = "--drift",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "With --velocity: the mean log return a year. Default: risk-neutral.")
    private @Nullable Double drift;

    record Dividend(TradingTime in, double amount) {}

    /** A time with no unit is in years, as in a table. */
    static final class DividendConverter implements ITypeConverter<Dividend> {
        @Override
        public Dividend convert(String text) {
            String[] parts = text.strip().split("\\s*:\\s*", -1);
            double amount = parts.length == 2 ? DecimalMark.POINT.parse(parts[1]) : Double.NaN;
            if (!(amount >= 0 && amount < Double.POSITIVE_INFINITY)) {
                throw Quantities.mistake(text, "a time and an amount, such as 20d:0.82");
            }
            return new Dividend(TradingTime.parse(parts[0].matches("[\\d.]+") ? parts[0] + "y" : parts[0]), amount);
        }
    }

    record Velocity(double logReturn, TradingTime per) {}

    /** A rate with no unit is annual, like the other rates. */
    static final class VelocityConverter implements ITypeConverter<Velocity> {
        @Override
        public Velocity convert(String text) {
            String[] parts = text.split("/", 2);
            String unit = parts.length == 1 ? "y" : parts[1].strip();
            if (!unit.matches("\\p{Alpha}+")) {
                throw Quantities.mistake(text, "a log return per unit of time, such as 1%/d");
            }
            return new Velocity(Quantities.fraction(parts[0]), TradingTime.parse("1" + unit));
        }
    }

    /** The option, with the parameter that a market price implies filled in. */
    OneClockOption option(DayCount days) {
        checkCombination();
        double checkedStrike = Range.PRICE.require("--strike", needed("--strike", strike));
        double years = Range.YEARS.require("--expiry", days.years(needed("--expiry", expiry)));
        OneClockOption option = new OneClockOption(
                type,
                Range.PRICE.require("--spot", needed("--spot", spot)),
                checkedStrike,
                years,
                sigma == null ? 0 : Range.SIGMA.require("--sigma", sigma),
                tau == null ? 0 : Range.TAU_YEARS.require("--tau", days.years(tau)),
                Range.RATE.require("--rate", rate),
                Range.RATE.require("--yield", dividendYield),
                hedgeStrike == null
                        ? PsiHedge.usualSecondaryStrike(type, checkedStrike)
                        : Range.PRICE.require("--hedge-strike", hedgeStrike),
                hedgeExpiry == null ? years : Range.YEARS.require("--hedge-expiry", days.years(hedgeExpiry)),
                style,
                isFuture ? UnderlyingKind.FUTURE : UnderlyingKind.SPOT,
                dividends.stream()
                        .map(dividend -> new CashDividend(
                                Range.YEARS.require("--dividend", days.years(dividend.in())), dividend.amount()))
                        .toList());
        return marketPrice == null ? option : implied(option, marketPrice);
    }

    /** Which parameter a market price implies, if one was given. */
    Optional<String> impliedParameter() {
        return marketPrice == null ? Optional.empty() : Optional.of(sigma == null ? "sigma" : "tau");
    }

    @Nullable
    GivenVelocity givenVelocity(OneClockOption option, DayCount days) {
        if (velocity == null) {
            return null;
        }
        if (option.tauYears() == 0) {
            throw new UnusableArgumentException(
                    "--velocity needs a --tau above 0, because uncorrelated returns have no velocity");
        }
        double perYear = velocity.logReturn() / days.years(velocity.per());
        double longestYears = Math.max(option.years(), option.hedgeYears());
        MOVE.require("--velocity", perYear * Math.min(option.tauYears(), longestYears));
        try {
            return GivenVelocity.of(
                    option,
                    perYear,
                    velocityPricer(option, option.expiry()),
                    velocityPricer(option, option.hedgeExpiry()));
        } catch (IllegalArgumentException e) {
            throw new UnusableArgumentException("With this --sigma and --expiry, the " + e.getMessage());
        }
    }

    private VelocityPricer velocityPricer(OneClockOption option, Expiry until) {
        return drift == null
                ? VelocityPricer.riskNeutral(option.parameters(), until)
                : new VelocityPricer(new ReturnProcess(option.parameters(), drift), until);
    }

    private void checkCombination() {
        if (sigma == null && marketPrice == null) {
            throw new UnusableArgumentException(
                    "Give --spot, --strike, --expiry and either --sigma or --price; or give --batch FILE");
        }
        if (sigma != null && tau != null && marketPrice != null) {
            throw new UnusableArgumentException("--price implies one parameter, so leave out --sigma or --tau");
        }
        if (isFuture && (dividendYield != 0 || !dividends.isEmpty())) {
            throw new UnusableArgumentException(
                    "A --future has no --yield and no --dividend, as its price has them in it");
        }
        if (velocity != null && (style == ExerciseStyle.AMERICAN || !dividends.isEmpty())) {
            throw new UnusableArgumentException("--velocity is for European options without a --dividend");
        }
        if (drift != null) {
            needed("--velocity, which --drift goes with,", velocity);
            Range.RATE.require("--drift", drift);
        }
    }

    private OneClockOption implied(OneClockOption option, double price) {
        if (option.years() == 0) {
            throw new UnusableArgumentException("--price needs an --expiry above 0, because a payoff implies nothing");
        }
        if (!Double.isFinite(price)) {
            throw new UnusableArgumentException("--price must be a finite number, was " + price);
        }
        if (!option.hasClosedForm()) {
            return option.implying(price, sigma == null)
                    .orElseThrow(() -> new KappaException("No "
                            + impliedParameter().orElseThrow() + " gives the --price " + Numbers.asFlag(price)
                            + ". It must lie above "
                            + Numbers.asFlag(option.pricer().deterministicPrice(type, option.spot(), option.strike()))
                            + ", the value with no variance"
                            + (sigma == null ? "" : ", and below the Black-Scholes price") + "."));
        }
        QuotedOption quoted = new QuotedOption(type, option.spot(), option.strike(), option.expiry(), price);
        try {
            return option.with(sigma == null ? quoted.impliedSigma(option.tauYears()) : quoted.impliedTau(sigma));
        } catch (PriceOutOfBoundsException e) {
            throw new KappaException(
                    "No " + impliedParameter().orElseThrow() + " fits: --" + e.getMessage() + ". " + remedy(e), e);
        }
    }

    private static String remedy(PriceOutOfBoundsException breach) {
        return breach.bound() == PriceOutOfBoundsException.Bound.BLACK_SCHOLES
                ? "Correlation only lowers a price, so this one needs a higher --sigma."
                : "Check the quote, --type, --rate and --yield.";
    }

    private static <T> T needed(String flag, @Nullable T value) {
        if (value == null) {
            throw new UnusableArgumentException(flag + " is missing");
        }
        return value;
    }
}
