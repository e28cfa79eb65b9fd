package io.kappa;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedSurfaceTest {
    @Test
    void everyReleasedSignatureFlagSettingRouteAndMeterIsStillThere(@TempDir Path scratch) throws Exception {
        Set<String> released = new TreeSet<>();
        try (Stream<Path> releases = Files.list(Path.of("src/test/resources/released"))) {
            for (Path release : releases.toList()) {
                released.addAll(Files.readAllLines(release.resolve("surface.txt")));
            }
        }
        assertThat(released)
                .extracting(line -> line.split(" ", 2)[0])
                .contains("api", "flag", "setting", "route", "meter");

        released.removeAll(PublicSurface.lines(scratch));

        assertThat(released).as("released, and now gone").isEmpty();
    }
}
