package io.kappa.cli.service;

import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.ChainOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.QuoteHints;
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

    @Option(
            names = "--contract-columns",
            paramLabel = "LIST",
            converter = ChainOptions.ContractColumns.class,
            description = "As --columns, for the contracts file, such as id=Symbol,position=Held.")
    private ColumnChoice contractColumns = ColumnChoice.NONE;

    @Option(names = "--quotes", paramLabel = "FILE", arity = "1..*", description = Recording.QUOTES_HELP)
    private List<Path> quotes = List.of();

    @Option(
            names = "--fills",
            paramLabel = "FILE",
            description = "Your trades, with the columns time, underlying, id, contractId, quantity, price and fee.")
    private @Nullable Path fills;

    @Mixin
    private ChainOptions.Carry carry;

    @Mixin
    private ChainOptions chain;

    @Mixin
    private ChainOptions.Snapshot snapshot;

    @Mixin
    private ActionsOption actions;

    List<Path> quotes() {
        return quotes;
    }

    boolean isEmpty() {
        return contracts == null && fills == null && quotes.isEmpty() && !actions.isGiven();
    }

    Recording.Sources sources(List<Path> ticks, CommandSpec command) {
        if (quotes.isEmpty()) {
            UnusedFlags.refuse(
                    command, "without --quotes, as a contracts file has its own columns for them", "--rate", "--yield");
            UnusedFlags.refuse(command, "without --quotes", chain, snapshot);
        }
        if (contracts == null) {
            UnusedFlags.refuse(command, "without --contracts", "--contract-columns");
        }
        QuoteHints hints = chain.hints(snapshot, carry.rate(), carry.dividendYield());
        return new Recording.Sources(ticks, contracts, actions, quotes, hints, contractColumns, fills);
    }
}
