package io.kappa.connect.file;

import io.kappa.connect.Intake;
import io.kappa.connect.LiveSource;
import io.kappa.text.Numbers;
import io.kappa.tickfile.live.StreamSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Follows a file as it grows, through its rotations. It never ends by itself. */
public final class FileSource implements LiveSource {
    /** Where to begin, in the place of the bookmark. */
    public enum Start {
        START,
        END
    }

    /** Polling works on every file system, and this keeps it within the time that a batch may wait. */
    private static final Duration POLL = Duration.ofMillis(10);

    private final Path path;
    private final StreamSettings settings;
    private final List<String> symbols;
    private final @Nullable Start start;
    private final @Nullable Bookmark bookmark;
    private final CountDownLatch closing = new CountDownLatch(1);

    /** It outlives a failed read, so that the next one goes on from there. */
    private @Nullable Follower follower;

    /** Without a {@code start} it resumes at the bookmark, or else begins with the first row. */
    public FileSource(
            Path path,
            StreamSettings settings,
            List<String> symbols,
            @Nullable Start start,
            @Nullable Bookmark bookmark) {
        this.path = path;
        this.settings = settings;
        this.symbols = symbols;
        this.start = start;
        this.bookmark = bookmark;
    }

    @Override
    public void read(Intake intake) throws IOException, InterruptedException {
        if (follower == null) {
            follower = begin(intake);
        }
        while (closing.getCount() > 0) {
            if (!follower.step()) {
                closing.await(POLL.toNanos(), TimeUnit.NANOSECONDS);
            }
        }
        follower.close();
    }

    private Follower begin(Intake intake) throws IOException {
        Place saved = start == null && bookmark != null ? bookmark.load().orElse(null) : null;
        Path first = saved == null || Rotations.has(path, saved)
                ? path
                : Rotations.find(path, saved).orElse(path);
        OpenFile file = new OpenFile(first);
        long skippedBytes = start == Start.END ? file.size() : 0;
        if (saved != null && file.has(saved)) {
            skippedBytes = saved.offset();
            intake.note("Resuming " + first + " after its first " + Numbers.count(skippedBytes, "byte")
                    + ", which were sent before. --from start sends them again.");
        } else if (saved != null) {
            intake.note(path + " is not the file that was followed before, so it is read from its start. Rows that"
                    + " were added to the old one since then are not sent.");
        }
        return new Follower(path, file, skippedBytes, settings, symbols, intake, bookmark);
    }

    @Override
    public String name() {
        return settings.name();
    }

    @Override
    public boolean canWait() {
        return true;
    }

    @Override
    public void close() {
        closing.countDown();
    }
}
