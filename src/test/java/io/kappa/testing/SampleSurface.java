package io.kappa.testing;

import io.kappa.pipeline.Surface;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** A made-up record of the {@code surfaces} topic, in which no two fields are alike. */
public final class SampleSurface {
    private SampleSurface() {}

    public static Surface of(String underlying, Instant time) {
        List<Surface.Slice> slices = IntStream.rangeClosed(1, 3)
                .mapToObj(month -> new Surface.Slice(
                        time.plus(Duration.ofDays(30L * month)),
                        100 + month,
                        1 - 0.004 * month,
                        0.2,
                        40,
                        0.975,
                        time.minusSeconds(month),
                        month == 2,
                        points(5),
                        points(9)))
                .toList();
        return new Surface(underlying, time, 100, false, List.of("A warning."), slices);
    }

    private static List<Surface.Point> points(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Surface.Point(80 + 5 * i, 0.9 - 0.1 * i, 0.3 - 0.01 * i, 0.001 * i))
                .toList();
    }
}
