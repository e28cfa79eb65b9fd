package io.kappa.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.calendar.Micros;
import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickConsumer;
import io.kappa.tickfile.contracts.ChainSnapshot;
import io.kappa.tickfile.contracts.ContractFile;
import io.kappa.tickfile.contracts.ContractReader;
import io.kappa.tickfile.contracts.FillReader;
import io.kappa.tickfile.contracts.KnownActions;
import io.kappa.tickfile.contracts.QuoteReader;
import io.kappa.tickfile.contracts.SentBefore;
import io.kappa.tickfile.contracts.SnapshotChooser;
import io.kappa.tickfile.contracts.Underlyings;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.QuoteHints;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ticks, contracts, actions, quotes and fills from files, read and checked before anything is sent. */
public final class Recording implements AutoCloseable {
    public static final String QUOTES_HELP =
            "Option quotes: files, archives or folders. Contracts that they name need no contracts file.";

    /** Past this many, bad rows are only counted by the reader. */
    private static final int MAX_BAD_ROWS = 100_000;

    private final Settings settings;
    private final Terminal terminal;
    private final List<Reject> badRows = new ArrayList<>();
    private final List<ContractChange> contracts = new ArrayList<>();
    private final List<Contract> quotedOnly = new ArrayList<>();
    private final Map<String, List<InstrumentAction>> actions;
    private final Map<String, Integer> contractCounts = new HashMap<>();
    private final SortedTicks ticks;
    private final RecordedFills fills;

    public record Sources(
            List<Path> ticks,
            @Nullable Path contracts,
            ActionsOption actions,
            List<Path> quotes,
            QuoteHints quoteHints,
            ColumnChoice contractColumns,
            @Nullable Path fills) {
        /** With no fills. */
        public Sources(
                List<Path> ticks,
                @Nullable Path contracts,
                ActionsOption actions,
                List<Path> quotes,
                QuoteHints quoteHints,
                ColumnChoice contractColumns) {
            this(ticks, contracts, actions, quotes, quoteHints, contractColumns, null);
        }
    }

    /** For a pipeline that starts with this recording. */
    public Recording(Sources sources, TickFileOptions options, Settings settings, Terminal terminal) {
        this(sources, options, settings, terminal, null);
    }

    Recording(
            Sources sources,
            TickFileOptions options,
            Settings settings,
            Terminal terminal,
            @Nullable RunningPipeline running) {
        Function<String, SentBefore> pipeline = running == null ? symbol -> SentBefore.NOTHING : running;
        boolean needsSpotsFromQuotes = running == null && sources.ticks().isEmpty();
        this.settings = settings;
        this.terminal = terminal;
        ticks = sources.ticks().isEmpty()
                ? new SortedTicks()
                : options.read(sources.ticks(), settings::calendar, terminal, row -> keep(RejectReason.BAD_ROW, row));
        fills = new RecordedFills(ticks, running, terminal);
        Map<String, Double> shares = Map.of();
        try {
            actions = sources.actions().read(ticks, options, settings, terminal);
            KnownActions known = new KnownActions(actions, ticks, settings::calendar, pipeline);
            Path contractsFile = sources.contracts();
            if (contractsFile != null) {
                ContractFile file = options.reading(
                        terminal,
                        row -> keep(RejectReason.INVALID_CONTRACT, row),
                        (reading, notes) -> new ContractReader(reading, settings::calendar, notes)
                                .read(
                                        contractsFile,
                                        sources.contractColumns(),
                                        new Underlyings(ticks.symbols()),
                                        known));
                contracts.addAll(file.changes());
                shares = file.shares();
            }
            if (!sources.quotes().isEmpty()) {
                quotedOnly.addAll(options.reading(
                        terminal,
                        row -> keep(RejectReason.BAD_ROW, row),
                        (reading, notes) -> new QuoteReader(
                                        reading,
                                        sources.quoteHints(),
                                        settings::instrument,
                                        notes,
                                        ticks,
                                        contracts,
                                        known,
                                        needsSpotsFromQuotes)
                                .read(sources.quotes())));
            }
            if (needsSpotsFromQuotes) {
                ActionsOption.noteWithoutTicks(actions, ticks, terminal);
            }
            fills.addShares(shares);
            Path fillsFile = sources.fills();
            if (fillsFile != null) {
                fills.addFile(options.reading(
                        terminal,
                        row -> keep(RejectReason.INVALID_FILL, row),
                        (reading, notes) -> new FillReader(reading, settings::calendar, notes)
                                .read(fillsFile, ticks.symbols(), () -> fills.contractIds(allContracts()))));
            }
        } catch (RuntimeException e) {
            ticks.close();
            throw e;
        }
        allContracts().forEach(change -> contractCounts.merge(change.underlying(), 1, Integer::sum));
    }

    long tickCount() {
        return ticks.count();
    }

    boolean hasQuotes() {
        return ticks.quoteCount() > 0;
    }

    /** By symbol. */
    Map<String, List<InstrumentAction>> actions() {
        return actions;
    }

    /** What there is besides ticks, in words. */
    String others() {
        long actionCount = actions.values().stream().mapToLong(List::size).sum();
        return (ticks.quoteCount() == 0 ? "" : ", " + Numbers.count(ticks.quoteCount(), "quote"))
                + (actionCount == 0 ? "" : ", " + Numbers.count(actionCount, "action"))
                + (fills.count() == 0 ? "" : ", " + Numbers.count(fills.count(), "fill")) + " and "
                + Numbers.count(allContracts().size(), "contract");
    }

    /** A contract that only quotes name has no position, so it must not replace one that a running pipeline holds. */
    void keepHeld(BiPredicate<String, String> isHeld) {
        quotedOnly.removeIf(contract -> isHeld.test(contract.underlying(), contract.id()));
    }

    /** Warns of the underlyings that a running pipeline knows in another spelling. */
    void noteOtherSpellings(Collection<String> running) {
        Underlyings known = new Underlyings(running);
        contractCounts.keySet().stream()
                .filter(symbol -> !ticks.symbols().contains(symbol)
                        && !known.spelling(symbol).equals(symbol))
                .sorted()
                .forEach(symbol -> terminal.note("Warning: the pipeline has ticks of " + known.spelling(symbol)
                        + ", but none of " + symbol + ". Contracts get prices only on the feed's own spelling."));
    }

    private List<ContractChange> allContracts() {
        return Stream.concat(contracts.stream(), quotedOnly.stream()).toList();
    }

    int contractsOn(String symbol) {
        return contractCounts.getOrDefault(symbol, 0);
    }

    /** The time of each symbol's last tick. */
    Map<String, Long> lastMicros() {
        Map<String, Long> times = new HashMap<>();
        ticks.forEach((symbol, timeMicros, price) -> times.put(symbol, timeMicros));
        return times;
    }

    /** Warns of the ticks that lie before the time which a running pipeline has reached. */
    void noteLateTicks(Map<String, Instant> reached) {
        if (ticks.symbols().stream().noneMatch(reached::containsKey)) {
            return;
        }
        Map<String, Long> late = new TreeMap<>();
        ticks.forEach((symbol, timeMicros, price) -> {
            Instant time = reached.get(symbol);
            if (time != null
                    && timeMicros
                                    + Micros.of(settings.instrument(symbol)
                                            .calibration()
                                            .lateness())
                            < Micros.of(time)) {
                late.merge(symbol, 1L, Long::sum);
            }
        });
        if (!late.isEmpty()) {
            terminal.note(
                    "Warning: "
                            + Numbers.count(
                                    late.values().stream()
                                            .mapToLong(Long::longValue)
                                            .sum(),
                                    "tick") + " of " + Words.some(late.keySet())
                            + " lie before the time that the pipeline has reached, so it rejects them as late. To warm a symbol up from past ticks, add --history.");
        }
    }

    public void noteContractsWithoutTicks() {
        Set<String> missing = new TreeSet<>(contractCounts.keySet());
        ticks.symbols().forEach(missing::remove);
        if (!missing.isEmpty()) {
            terminal.note("The files have no ticks of " + Words.some(missing)
                    + ", so contracts on them get no prices. Check the underlying's spelling, or give --symbol.");
        }
    }

    /** Sends everything but the last batches and the clock records, which the returned playback sends. */
    Playback play(Feed feed, ToIntFunction<String> batchSize, @Nullable Pacer pacer, Runnable nowAndThen) {
        badRows.forEach(feed::reject);
        Playback playback = new Playback(feed, batchSize);
        playback.actions(actions);
        playback.contracts(allContracts());
        LongConsumer sendFillsBefore = fills.sender(playback);
        BiConsumer<String, OptionQuote> quotes = (symbol, quote) -> {
            if (pacer != null) {
                pacer.awaitTurn(settings.calendar(symbol), quote.timeMicros(), playback::flushQuotes);
            }
            sendFillsBefore.accept(quote.timeMicros());
            playback.inOrder(symbol, quote);
        };
        TickConsumer tickSender = ticks.hasSpotsOfChains() ? confirmingSnapshots(playback) : playback::tick;
        TickConsumer sender = (symbol, timeMicros, price) -> {
            sendFillsBefore.accept(timeMicros);
            tickSender.accept(symbol, timeMicros, price);
        };
        try (Progress progress = terminal.progress("Ticks", ticks.count())) {
            ticks.forEach(
                    pacer == null ? sender : paced(sender, pacer, playback, progress, nowAndThen), quotes, done -> {
                        progress.update(done);
                        nowAndThen.run();
                    });
        }
        sendFillsBefore.accept(Long.MAX_VALUE);
        return playback;
    }

    /** A snapshot's spot has no ticks around it to bear it out. In a chain that runs on, they are cleaned as any others. */
    private TickConsumer confirmingSnapshots(Playback playback) {
        Map<String, Long> lastMicros = new HashMap<>();
        return (symbol, timeMicros, price) -> {
            Long before = lastMicros.put(symbol, timeMicros);
            if ((before == null || timeMicros - before > Micros.PER_MINUTE)
                    && ticks.isSpotOfChain(symbol, timeMicros)) {
                playback.confirmedTick(symbol, timeMicros, price);
            } else {
                playback.tick(symbol, timeMicros, price);
            }
        };
    }

    /** Plays all of it in the caller's thread. */
    public void playDirectly(Consumer<Publication> outputs) {
        playInto(new DirectFeed(settings::instrument, outputs));
    }

    public void playInto(Feed feed) {
        play(feed, symbol -> Playback.batchSizeFor(0), null, () -> {}).end(settings::instrument);
    }

    public List<ChainSnapshot> snapshots(SnapshotChooser chooser, Consumer<String> failures) {
        return chooser.choose(ticks, failures);
    }

    /** Plays one snapshot alone in the caller's thread, with the contracts that it quotes and their actions. */
    public void playDirectly(ChainSnapshot snapshot, InstrumentSettings its, Consumer<Publication> outputs) {
        String symbol = snapshot.underlying();
        Set<String> ids =
                snapshot.quotes().stream().map(OptionQuote::contractId).collect(Collectors.toSet());
        Playback playback = new Playback(new DirectFeed(any -> its, outputs), any -> 1);
        playback.actions(Map.of(symbol, actions.getOrDefault(symbol, List.of())));
        playback.contracts(allContracts().stream()
                .filter(change -> change.underlying().equals(symbol) && ids.contains(change.id()))
                .toList());
        snapshot.quotes().forEach(quote -> playback.inOrder(symbol, quote));
        playback.confirmedTick(symbol, snapshot.timeMicros(), snapshot.spot());
        playback.end(any -> its);
    }

    private TickConsumer paced(TickConsumer sender, Pacer pacer, Playback playback, Progress progress, Runnable check) {
        long[] sent = {0};
        return (symbol, timeMicros, price) -> {
            pacer.awaitTurn(settings.calendar(symbol), timeMicros, playback::flushQuotes);
            sender.accept(symbol, timeMicros, price);
            progress.update(++sent[0]);
            check.run();
        };
    }

    private void keep(RejectReason reason, BadRow row) {
        if (badRows.size() < MAX_BAD_ROWS) {
            ByteBuffer raw = ByteBuffer.wrap(row.text().getBytes(UTF_8));
            badRows.add(reason.reject(row.cause(), null).from(row.file(), null, row.line(), raw));
        }
    }

    @Override
    public void close() {
        ticks.close();
    }
}
