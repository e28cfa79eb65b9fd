package io.kappa.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.calendar.Micros;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickConsumer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Tick files and a contracts file, read and checked before anything is sent. */
final class Recording implements AutoCloseable {
    /** Past this many, bad rows are only counted by the reader. */
    private static final int MAX_BAD_ROWS = 100_000;

    private final Settings settings;
    private final Terminal terminal;
    private final List<Reject> badRows = new ArrayList<>();
    private final List<ContractChange> contracts;
    private final Map<String, Integer> contractCounts = new HashMap<>();
    private final @Nullable SortedTicks ticks;

    Recording(
            List<Path> tickFiles,
            @Nullable Path contractsFile,
            TickFileOptions options,
            Settings settings,
            Terminal terminal) {
        this.settings = settings;
        this.terminal = terminal;
        this.contracts = contractsFile == null
                ? List.of()
                : options.readContracts(
                        contractsFile, settings::calendar, terminal, row -> keep(RejectReason.INVALID_CONTRACT, row));
        contracts.forEach(change -> contractCounts.merge(change.underlying(), 1, Integer::sum));
        this.ticks = tickFiles.isEmpty()
                ? null
                : options.read(tickFiles, settings::calendar, terminal, row -> keep(RejectReason.BAD_ROW, row));
    }

    long tickCount() {
        return ticks == null ? 0 : ticks.count();
    }

    int contractCount() {
        return contracts.size();
    }

    int contractsOn(String symbol) {
        return contractCounts.getOrDefault(symbol, 0);
    }

    /** The time of each symbol's last tick. */
    Map<String, Long> lastMicros() {
        Map<String, Long> times = new HashMap<>();
        if (ticks != null) {
            ticks.forEach((symbol, timeMicros, price) -> times.put(symbol, timeMicros));
        }
        return times;
    }

    /** Warns of the ticks that lie before the time which a running pipeline has reached. */
    void noteLateTicks(Map<String, Instant> reached) {
        if (ticks == null || ticks.symbols().stream().noneMatch(reached::containsKey)) {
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

    void noteContractsWithoutTicks() {
        Set<String> missing = new TreeSet<>(contractCounts.keySet());
        if (ticks != null) {
            ticks.symbols().forEach(missing::remove);
        }
        if (!missing.isEmpty()) {
            terminal.note("The files have no ticks of " + Words.some(missing)
                    + ", so contracts on them get no prices. Check the underlying's spelling, or give --symbol.");
        }
    }

    /** Sends everything but the last batches and the clock records, which the returned playback sends. */
    Playback play(Feed feed, ToIntFunction<String> batchSize, @Nullable Pacer pacer, Runnable nowAndThen) {
        badRows.forEach(feed::reject);
        Playback playback = new Playback(feed, batchSize);
        playback.contracts(contracts);
        if (ticks != null) {
            try (Progress progress = terminal.progress("Ticks", ticks.count())) {
                ticks.forEach(pacer == null ? playback::tick : paced(playback, pacer, progress, nowAndThen), done -> {
                    progress.update(done);
                    nowAndThen.run();
                });
            }
        }
        return playback;
    }

    private TickConsumer paced(Playback playback, Pacer pacer, Progress progress, Runnable check) {
        long[] sent = {0};
        return (symbol, timeMicros, price) -> {
            pacer.awaitTurn(settings.calendar(symbol), timeMicros);
            playback.tick(symbol, timeMicros, price);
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
        if (ticks != null) {
            ticks.close();
        }
    }
}
