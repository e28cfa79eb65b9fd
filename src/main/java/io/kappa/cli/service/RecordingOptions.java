package io.kappa.cli.service;

import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.Fraction;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.tickfile.contracts.QuoteReader;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The files that go with the ticks of a replay or a publish, as a picocli mixin. */
final class RecordingOptions {
    @Option(
            names = "--contracts",
            paramLabel = "FILE",
            description = "The options to price and hedge, amend or withdraw, as a table.")
    private @Nullable Path contracts;

    @Option(names = "--quotes", paramLabel = "FILE", arity = "1..*", description = Recording.QUOTES_HELP)
    private List<Path> quotes = List.of();

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            converter = Fraction.class,
            description =
                    "The interest rate of contracts that only the quotes name. Default: the contracts file's, or 0.")
    private @Nullable Double rate;

    @Option(
            names = "--yield",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "Their dividend yield, likewise.")
    private @Nullable Double dividendYield;

    @Mixin
    private ActionsOption actions;

    boolean isEmpty() {
        return contracts == null && quotes.isEmpty() && !actions.isGiven();
    }

    Recording.Sources sources(List<Path> ticks, CommandSpec command) {
        if (quotes.isEmpty()) {
            UnusedFlags.refuse(
                    command, "without --quotes, as a contracts file has its own columns for them", "--rate", "--yield");
        }
        QuoteReader.Carry carry = new QuoteReader.Carry(
                rate == null ? null : Range.RATE.require("--rate", rate),
                dividendYield == null ? null : Range.RATE.require("--yield", dividendYield));
        return new Recording.Sources(ticks, contracts, actions, quotes, carry);
    }
}
