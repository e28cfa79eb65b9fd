package io.kappa.cli.backtest;

import io.kappa.KappaException;
import io.kappa.cli.files.DirectRun;
import io.kappa.cli.flags.ChainOptions;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.service.Recording;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.PremiumUnit;
import io.kappa.simulation.book.BookBacktest;
import io.kappa.simulation.book.BookReport;
import io.kappa.simulation.book.BookReport.Part;
import io.kappa.simulation.book.MarketTape;
import io.kappa.simulation.book.RandomBooks;
import io.kappa.text.Numbers;
import io.kappa.tickfile.layout.ColumnChoice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags of a backtest that holds whole books over option quotes, as a picocli mixin, and its run. */
final class BookBacktests {
    private static final Range COUNT = new Range(1, 10_000, "a count");
    private static final Range MULTIPLIER = new Range(1e-6, 1e6, "units of the underlying for each option");
    private static final double USUAL_MULTIPLIER = 100;

    @Option(
            names = "--contracts",
            paramLabel = "FILE",
            description = "With --quotes: hold this book over the days of the files, under each way of hedging.")
    private @Nullable Path contracts;

    @Option(
            names = "--contract-columns",
            paramLabel = "LIST",
            converter = ChainOptions.ContractColumns.class,
            description = "As --columns, for the contracts file.")
    private ColumnChoice contractColumns = ColumnChoice.NONE;

    @Option(names = "--books", paramLabel = "N", description = "With --quotes: hold N random books in each window.")
    private @Nullable Integer books;

    @Option(names = "--positions", paramLabel = "N", description = "The options in a random book. Default: 20.")
    private int positions = 20;

    @Option(names = "--sessions", paramLabel = "N", description = "The sessions in a window. Default: 10.")
    private int sessions = 10;

    @Option(
            names = "--start-every",
            paramLabel = "N",
            description = "The sessions between the starts of windows. Default: 5.")
    private int startEverySessions = 5;

    @Option(
            names = "--multiplier",
            paramLabel = "N",
            description = "The units in one lot of a random book. Default: 100, or 1 for quotes in coins.")
    private @Nullable Double multiplier;

    boolean isGiven() {
        return contracts != null || books != null;
    }

    void check(CommandSpec command) {
        if (books == null) {
            UnusedFlags.refuse(
                    command,
                    "with --contracts, whose book is held over all of the files",
                    "--positions",
                    "--sessions",
                    "--start-every",
                    "--multiplier",
                    "--seed");
            return;
        }
        UnusedFlags.refuse(command, "with --books, which draws its own", "--contracts", "--contract-columns");
        COUNT.require("--books", books);
        COUNT.require("--positions", positions);
        COUNT.require("--sessions", sessions);
        COUNT.require("--start-every", startEverySessions);
        MULTIPLIER.require("--multiplier", Objects.requireNonNullElse(multiplier, 1.0));
    }

    BookReport run(List<Path> files, DirectRun pipeline, QuoteBacktests quotes, SaleFlags sale, long seed) {
        Settings settings = pipeline.settings();
        Terminal terminal = pipeline.terminal();
        TapeRecorder recorder = new TapeRecorder(symbol -> lotSize(settings.instrument(symbol)));
        try (Recording recording =
                quotes.read(files, pipeline, contracts, contractColumns, sale.statedRate(), sale.statedYield())) {
            recording.playInto(recorder);
        }
        RandomBooks random =
                books == null ? null : new RandomBooks(books, positions, sessions, startEverySessions, seed);
        List<Part> parts = new ArrayList<>();
        for (MarketTape tape : recorder.tapes(settings)) {
            if (random != null) {
                run(tape, BookBacktest.of(tape, random), terminal).ifPresent(parts::add);
            } else if (!tape.positions().isEmpty()) {
                requireOneBook(tape);
                run(tape, BookBacktest.ofPositions(tape), terminal).ifPresent(parts::add);
            }
        }
        if (parts.isEmpty()) {
            throw new KappaException("No book could be held, so there is nothing to report."
                    + (contracts == null
                            ? ""
                            : " " + contracts + " needs a position on an underlying that is quoted."));
        }
        return new BookReport(setting(random), parts, BookCaveats.of(parts, random));
    }

    private double lotSize(InstrumentSettings settings) {
        boolean isInCoins = settings.pricing().premiumUnit() == PremiumUnit.UNDERLYING;
        return Objects.requireNonNullElse(multiplier, books == null || isInCoins ? 1 : USUAL_MULTIPLIER);
    }

    private void requireOneBook(MarketTape tape) {
        Stream.<ContractChange>concat(
                        tape.amendments().stream(), tape.positions().stream().filter(tape::takesEffectLater))
                .findFirst()
                .ifPresent(change -> {
                    throw new KappaException(contracts + ": the contract \"" + change.id()
                            + "\" is added, changed or withdrawn along the way, but a backtest holds one book throughout."
                            + " Keep one row for it, with no effectiveFrom.");
                });
    }

    private Optional<Part> run(MarketTape tape, BookBacktest backtest, Terminal terminal) {
        Optional<Part> part;
        try (Progress progress = terminal.progress(tape.symbol(), backtest.plays())) {
            long[] done = {0};
            part = backtest.run(() -> {
                synchronized (done) {
                    progress.update(++done[0]);
                }
            });
        }
        if (part.isEmpty()) {
            terminal.note(tape.symbol() + ": " + (backtest.plays() == 0 ? whyNoWindow() : whyNoBook()));
        }
        return part;
    }

    private String whyNoWindow() {
        return books == null
                ? "its quotes and ticks meet at too few times to hold a book from one to the next. Give more files."
                : "its quotes and ticks cover too few sessions for a window of " + sessions
                        + ". Give more files, or lower --sessions.";
    }

    private String whyNoBook() {
        return books == null
                ? "its positions never all had a price before they expired. 'kappa replay --direct' shows why."
                : "no window began with " + positions
                        + " options that were priced, quoted on both sides, near the money"
                        + " and due to outlive it. Lower --positions or --sessions.";
    }

    private String setting(@Nullable RandomBooks random) {
        String book = random == null
                ? "The book of " + contracts + " is held over all of the files."
                : "Each book has " + Numbers.count(positions, "random position") + " of " + RandomBooks.FEWEST_LOTS
                        + " to "
                        + RandomBooks.MOST_LOTS + " lots, three in four of them short, with deltas of "
                        + RandomBooks.LEAST_DELTA + " to " + RandomBooks.MOST_DELTA + " and up to "
                        + RandomBooks.MOST_DAYS
                        + " days to run. A window starts every " + Numbers.count(startEverySessions, "session")
                        + ", and the seed is " + random.seed() + ".";
        return book + " The engine decides each hedge from what it has seen by then. Options are traded at their bid or"
                + " ask and marked at their mid, and shares are traded in whole units at share-cost. Cash and shares earn the rates that the first quotes imply.";
    }
}
