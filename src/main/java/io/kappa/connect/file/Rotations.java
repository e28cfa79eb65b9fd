package io.kappa.connect.file;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** Finds where the rows of a followed file have gone, when it was renamed or copied before all of them had been read. */
final class Rotations {
    private Rotations() {}

    /** The file in the same folder that has the place, and a name that starts alike: ticks.csv.1 or ticks-0302.csv for ticks.csv. */
    static Optional<Path> find(Path followed, Place place) {
        Path absolute = followed.toAbsolutePath();
        String stem = String.valueOf(absolute.getFileName()).replaceFirst("(?<=.)\\..*", "");
        DirectoryStream.Filter<Path> isAlike = file -> !file.equals(absolute)
                && String.valueOf(file.getFileName()).startsWith(stem)
                && Files.isRegularFile(file);
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(Objects.requireNonNull(absolute.getParent()), isAlike)) {
            // An earlier backup may have the place too, but not all that follows it.
            return StreamSupport.stream(files.spliterator(), false)
                    .filter(file -> has(file, place))
                    .max(Comparator.comparingLong(file -> file.toFile().length()));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    static boolean has(Path path, Place place) {
        try (OpenFile file = new OpenFile(path)) {
            return file.has(place);
        } catch (IOException e) {
            return false;
        }
    }
}
