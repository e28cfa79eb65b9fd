package io.kappa.cli.flags;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a book is marked and hedged, as a picocli mixin. {@link ConfigOptions} reads them. */
public final class BookOptions {
    public static final String PREMIUM_UNITS =
            "What option quotes are in: money (default), or underlying for quotes in coins.";

    @Option(names = "--preset", paramLabel = "NAME", description = SettingsOptions.PRESETS)
    @Nullable
    String preset;

    @Option(names = "--premium-unit", paramLabel = "UNIT", description = PREMIUM_UNITS)
    @Nullable
    String premiumUnit;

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
}
