package io.kappa.cli.flags;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Loads the settings of a command that handles ticks, and so needs a calendar, as a picocli mixin. */
public final class SettingsOptions extends ConfigOptions {
    public static final String CALENDARS =
            "nyse (default), sse, nse, lse, xetra, tse, hkex, cme, fx, 24x7, or a calendar file.";

    public static final String VOLATILITIES =
            "constant (the paper's sigma), forecast, market (each option's quote), surface (fitted to all quotes),"
                    + " or auto (default): constant until the prices reject it.";

    public static final String TAILS =
            "The shape of returns where sigma is not the market's: gaussian (default), or fat.";

    public static final String PRESETS =
            "Other defaults in one word: desk (--volatility surface --hedging book --tails fat --window-fade, and shared lattices), paper (the paper's model plain) or none.";

    @Option(names = "--calendar", paramLabel = "NAME", description = CALENDARS)
    @Nullable
    String calendar;
}
