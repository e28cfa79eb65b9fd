package io.kappa.connect.record;

import io.kappa.KappaException;
import io.kappa.connect.Outlet;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.feed.Feed;
import io.kappa.tickfile.table.CsvOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Copies all that goes to an {@link Outlet} into files, and adds to those of an earlier run. A failure to write them does not
 * stop the feed: it is told at once, and thrown at the close.
 */
public final class Recorder implements AutoCloseable {
    /** Left as it is by a shell. */
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./:=,%@+-]+");

    private final Path path;
    private final List<String> settingsFlags;
    private final Consumer<String> notes;
    private final Map<RecordedKind, RecordFile> files = new EnumMap<>(RecordedKind.class);
    private final Set<RecordedKind> besideTicks = EnumSet.noneOf(RecordedKind.class);
    private String toldCommand = "";
    private @Nullable KappaException failure;
    private boolean isClosed;

    /**
     * @param settingsFlags the words that give a replay the feed's settings
     * @throws KappaException if a file cannot be written, or holds something else
     */
    public Recorder(Path path, List<String> settingsFlags, Consumer<String> notes) {
        this.path = path;
        this.settingsFlags = settingsFlags;
        this.notes = notes;
        try {
            // The ticks come last, so that no file is made for a recording that is refused.
            for (RecordedKind kind : EnumSet.complementOf(EnumSet.of(RecordedKind.TICKS))) {
                if (Files.exists(kind.beside(path)) && open(kind).hasRows()) {
                    besideTicks.add(kind);
                }
            }
            open(RecordedKind.TICKS);
        } catch (IOException e) {
            closeFiles();
            throw unwritable(e, "Check that its folder exists, and that you may write there.");
        } catch (KappaException e) {
            closeFiles();
            throw e;
        }
        tellCommand();
    }

    private RecordFile open(RecordedKind kind) throws IOException {
        RecordFile file = files.get(kind);
        if (file == null) {
            file = new RecordFile(kind.beside(path), kind);
            files.put(kind, file);
        }
        return file;
    }

    /** An outlet that sends on to this one. Each round is in the files before the wait for Kafka begins. */
    public Outlet tee(Outlet outlet) {
        Feed both = new Feed() {
            @Override
            public void send(String symbol, Incoming input) {
                outlet.feed().send(symbol, input);
                record(() -> RecordRows.write(symbol, input, Recorder.this::csvOf));
            }

            @Override
            public void reject(Reject reject) {
                outlet.feed().reject(reject);
            }

            @Override
            public void barrier() {
                outlet.feed().barrier();
            }

            @Override
            public boolean wantsQuoteBatches() {
                return outlet.feed().wantsQuoteBatches();
            }
        };
        Runnable flush = () -> {
            record(this::flushFiles);
            outlet.flush().run();
        };
        return new Outlet(both, flush, outlet.contractIds());
    }

    private CsvOutput csvOf(RecordedKind kind) {
        if (kind != RecordedKind.TICKS) {
            besideTicks.add(kind);
        }
        return Uncheck.get(() -> open(kind)).csv;
    }

    private void flushFiles() {
        files.values().forEach(file -> Uncheck.run(file::flush));
        tellCommand();
    }

    private synchronized void record(Runnable writing) {
        if (failure != null || isClosed) {
            return;
        }
        try {
            writing.run();
        } catch (UncheckedIOException | KappaException e) {
            failure = unwritable(ExceptionUtils.getRootCause(e), "It ends there, and lacks what was sent later.");
            notes.accept("Warning: " + failure.getMessage() + " The feed goes on.");
        }
    }

    private KappaException unwritable(Throwable cause, String remedy) {
        String why = cause instanceof FileSystemException ? "it cannot be opened" : cause.getMessage();
        return new KappaException(path + ": the recording cannot be written (" + why + "). " + remedy, cause);
    }

    /** Told whenever it changes, since a feed that is killed has no last word. */
    private void tellCommand() {
        List<String> words = new ArrayList<>(List.of("kappa", "replay", path.toString()));
        besideTicks.forEach(
                kind -> words.addAll(List.of(kind.flag(), kind.beside(path).toString())));
        words.addAll(settingsFlags);
        String command = words.stream().map(Recorder::forShell).collect(Collectors.joining(" "));
        if (!command.equals(toldCommand)) {
            toldCommand = command;
            notes.accept("Recording. To play it again: " + command);
        }
    }

    private static String forShell(String word) {
        return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private void closeFiles() {
        files.values().forEach(IOUtils::closeQuietly);
    }

    @Override
    public synchronized void close() {
        record(this::flushFiles);
        isClosed = true;
        closeFiles();
        if (failure != null) {
            throw failure;
        }
    }
}
