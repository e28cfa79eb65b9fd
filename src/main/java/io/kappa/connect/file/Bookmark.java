package io.kappa.connect.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.KappaException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps a followed file's {@link Place} between runs, in a small file of a state folder. */
public final class Bookmark {
    private static final Pattern PLACE = Pattern.compile("offset=(\\d{1,18})\\Rchecksum=(\\d{1,18})\\R");

    private final Path file;
    private final String owner;
    private final Consumer<String> notes;
    private boolean hasFailed;

    /**
     * @param owner all that tells this reading of the file from another, such as the cluster that it goes to
     * @throws KappaException if the folder cannot be written
     */
    public Bookmark(Path folder, String owner, Consumer<String> notes) {
        this.owner = owner;
        this.notes = notes;
        file = folder.resolve(UUID.nameUUIDFromBytes(owner.getBytes(UTF_8)) + ".place");
        try {
            Files.createDirectories(folder);
            Files.delete(Files.createTempFile(folder, "probe-", ".tmp"));
        } catch (IOException e) {
            throw new KappaException(
                    "The feed cannot keep its place in " + folder + ". Name a folder that you may write with --set"
                            + " state-dir=FOLDER.",
                    e);
        }
    }

    Optional<Place> load() throws IOException {
        if (Files.notExists(file)) {
            return Optional.empty();
        }
        Matcher place = PLACE.matcher(new String(Files.readAllBytes(file), UTF_8));
        if (!place.lookingAt()) {
            throw new KappaException(
                    file + ": the saved place is damaged. Say where to begin with --from start or --from end.");
        }
        return Optional.of(new Place(Long.parseLong(place.group(1)), Long.parseLong(place.group(2))));
    }

    /** A kill leaves the old place or the new one. A failure costs repeats at the next start, and is no reason to stop. */
    void save(Place place) {
        try {
            Path draft = file.resolveSibling(file.getFileName() + ".new");
            Files.writeString(
                    draft, "offset=" + place.offset() + "\nchecksum=" + place.checksum() + "\n" + owner + "\n");
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            hasFailed = false;
        } catch (IOException e) {
            if (!hasFailed) {
                notes.accept(
                        "Warning: the feed cannot save its place in " + file + ", so its next start will repeat rows.");
            }
            hasFailed = true;
        }
    }
}
