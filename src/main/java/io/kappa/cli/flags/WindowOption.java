package io.kappa.cli.flags;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that calibrate, as a picocli mixin. {@link ConfigOptions} reads them. */
public final class WindowOption {
    @Option(
            names = "--window",
            paramLabel = "SESSIONS",
            description = "How many sessions are fitted, or all. Default: 5.")
    @Nullable
    String sessions;

    @Option(
            names = "--window-fade",
            description = "Let old returns fade out of the fit, instead of leaving a session at a time.")
    boolean fades;

    @Option(
            names = "--weights",
            paramLabel = "KIND",
            description = "The fit's weights: efficient (default) or relative.")
    @Nullable
    String weights;
}
