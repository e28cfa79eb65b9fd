package io.kappa.cli.service;

import io.kappa.cli.flags.BookOptions;
import io.kappa.cli.flags.ConfigOptions;
import io.kappa.cli.flags.SettingsOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how options are priced and hedged, as a picocli mixin. {@link ConfigOptions} reads them. */
public final class PricingOptions {

    @Option(names = "--volatility", paramLabel = "SOURCE", description = SettingsOptions.VOLATILITIES)
    @Nullable
    String volatility;

    @Option(names = "--tails", paramLabel = "SHAPE", description = SettingsOptions.TAILS)
    @Nullable
    String tails;

    @Option(
            names = "--hedge-basis",
            paramLabel = "BASIS",
            description = "spot (default), or velocity: price and hedge given the filtered velocity.")
    @Nullable
    String hedgeBasis;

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

    @Mixin
    @Nullable
    BookOptions book;
}
