package io.kappa.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real tick files, which lie outside the project. */
public final class MarketData {
    private static final Path FOLDER = Path.of(System.getProperty("kappa.data", "../shared/data"));

    private MarketData() {}

    public static boolean isPresent() {
        return Files.isDirectory(FOLDER);
    }

    /** The file or folder of this name. Skips the calling test where it is absent. */
    public static Path file(String name) {
        Path file = FOLDER.resolve(name);
        assumeTrue(Files.exists(file), () -> file + " is absent; -Dkappa.data names the folder of real tick files");
        return file;
    }
}
