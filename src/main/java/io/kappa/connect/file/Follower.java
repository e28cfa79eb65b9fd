package io.kappa.connect.file;

import io.kappa.connect.Intake;
import io.kappa.tickfile.live.StreamSettings;
import io.kappa.tickfile.live.TickStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes a followed path one step on at a time: a piece of its file, or the move to the file that has replaced it. */
final class Follower implements Closeable {
    private final Path path;
    private final Intake intake;
    private final @Nullable Bookmark bookmark;
    private final RowsToIntake rows;
    private final TickStream stream;
    private final byte[] piece = new byte[PipeSource.PIECE_BYTES];
    private OpenFile file;

    /** The bytes before this are read for their layout and their line numbers, and not sent. */
    private long skippedBytes;

    /** Null until the file has given a row. A header alone would fit the file's earlier rotations too. */
    private @Nullable Place place;

    private boolean isAbsent;

    Follower(
            Path path,
            OpenFile file,
            long skippedBytes,
            StreamSettings settings,
            List<String> symbols,
            Intake intake,
            @Nullable Bookmark bookmark) {
        this.path = path;
        this.file = file;
        this.skippedBytes = skippedBytes;
        this.intake = intake;
        this.bookmark = bookmark;
        rows = new RowsToIntake(intake, symbols);
        stream = new TickStream(settings, rows);
    }

    /** Returns false if there was nothing to do. */
    boolean step() throws IOException {
        // A writer may add to the renamed file until it has opened the new one, so look for that one before the last
        // read.
        long newBytes = file.isAt(path) ? 0 : sizeOfPath();
        noteAbsence(newBytes < 0);
        int count = readPiece();
        if (count == OpenFile.REWRITTEN) {
            followRewrite();
        } else if (count == 0 && newBytes > 0) {
            moveToPath(" has been replaced. The old file was read to its end.");
        }
        return count != 0 || newBytes > 0;
    }

    /** -1 if there is no file. */
    private long sizeOfPath() throws IOException {
        try {
            return Files.size(path);
        } catch (NoSuchFileException e) {
            return -1;
        }
    }

    private void noteAbsence(boolean isAbsentNow) {
        if (isAbsentNow && !isAbsent) {
            intake.note(path + " has gone. Waiting for it to come back.");
        }
        isAbsent = isAbsentNow;
        intake.setConnected(!isAbsent);
    }

    private int readPiece() throws IOException {
        boolean isSkipped = file.position() < skippedBytes;
        int count = file.read(piece, isSkipped ? skippedBytes : Long.MAX_VALUE);
        if (count > 0) {
            stream.setMuted(isSkipped);
            stream.add(piece, 0, count);
            rows.flush();
            if (stream.isCaughtUp() && file.position() >= skippedBytes) {
                keepPlace();
            }
        }
        return count;
    }

    private void keepPlace() {
        Place reached = file.placeBefore(stream.unfinishedBytes()).orElse(null);
        if (reached != null && !reached.equals(place)) {
            place = reached;
            Bookmark kept = bookmark;
            if (kept != null) {
                intake.afterDelivery(() -> kept.save(reached));
            }
        }
    }

    /** A file that was copied and then truncated may have had rows that only the copy still has. */
    private void followRewrite() throws IOException {
        Optional<Path> copy = place == null ? Optional.empty() : Rotations.find(path, place);
        if (copy.isPresent()) {
            OpenFile copied = new OpenFile(copy.get());
            copied.continueFrom(file);
            file.close();
            file = copied;
            while (readPiece() > 0) {
                // Each piece has been passed on.
            }
        }
        moveToPath(" has been truncated, and is read from its start."
                + copy.map(its -> " Its copy " + its + " was read to its end.").orElse(""));
    }

    private void moveToPath(String why) throws IOException {
        OpenFile next = new OpenFile(path);
        file.close();
        file = next;
        skippedBytes = 0;
        place = null;
        stream.startFile();
        rows.flush();
        intake.note(path + why);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
