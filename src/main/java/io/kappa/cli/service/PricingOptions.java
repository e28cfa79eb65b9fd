package io.kappa.cli.service;

import io.kappa.cli.flags.ConfigOptions;
import io.kappa.cli.flags.SettingsOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how options are priced and hedged, as a picocli mixin. {@link ConfigOptions} reads them. */
public final class PricingOptions {
    public static final String PREMIUM_UNITS =
            "What option quotes are in: money (default), or underlying for quotes in coins.";

    @Option(names = "--preset", paramLabel = "NAME", description = SettingsOptions.PRESETS)
    @Nullable
    String preset;

    @Option(names = "--volatility", paramLabel = "SOURCE", description = SettingsOptions.VOLATILITIES)
    @Nullable
    String volatility;

    @Option(
            names = "--hedge-basis",
            paramLabel = "BASIS",
            description = "spot (default), or velocity: price and hedge given the filtered velocity.")
    @Nullable
    String hedgeBasis;

    @Option(names = "--premium-unit", paramLabel = "UNIT", description = PREMIUM_UNITS)
    @Nullable
    String premiumUnit;

    @Option(
            names = "--overnight",
            description = "Add the overnight variance to a constant sigma, for each close before expiry.")
    boolean overnight;

    @Option(
            names = "--conflation",
            paramLabel = "TIME",
            description = "The least time between an underlying's prices; 0 prices every tick. Default: 250ms.")
    @Nullable
    String conflation;

    @Option(
            names = "--hedge-threshold",
            paramLabel = "PSI",
            description = "How far psi moves before a new hedge signal. Default: 0.01.")
    @Nullable
    String hedgeThreshold;

    @Option(
            names = "--hedging",
            paramLabel = "MODE",
            description =
                    "contract (default): a hedge signal for each contract. book: orders that hedge all that is held.")
    @Nullable
    String hedging;

    @Option(
            names = "--hedge-with",
            paramLabel = "WHAT",
            description = "What the book's hedge may trade: both (default), options or shares.")
    @Nullable
    String hedgeWith;

    @Option(
            names = "--risk-price",
            paramLabel = "RATIO",
            description = "The spread that is worth paying to take 1 off a session's standard deviation. Default: 0.5.")
    @Nullable
    String riskPrice;

    @Option(
            names = "--risk-limit",
            paramLabel = "MONEY",
            description = "Order nothing while a session's standard deviation is below this. Default: 0.")
    @Nullable
    String riskLimit;

    @Option(
            names = "--share-cost",
            paramLabel = "FRACTION",
            description = "Half the underlying's spread. Default: 0.005%%.")
    @Nullable
    String shareCost;

    @Option(
            names = "--order-fills",
            paramLabel = "HOW",
            description =
                    "reported (default under run): only fills count. assumed (default elsewhere): each order fills at once.")
    @Nullable
    String orderFills;

    @Option(
            names = "--starting-sigma",
            paramLabel = "SIGMA",
            description = "An annual volatility, such as 20%%, to price with until the first fit.")
    @Nullable
    String startingSigma;

    @Option(names = "--starting-tau", paramLabel = "TIME", description = "The tau that goes with it. Default: 0.")
    @Nullable
    String startingTau;
}
