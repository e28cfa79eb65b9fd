package io.kappa.tickfile.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
    private final TimeText format = new TimeText(DayOrder.DAY_FIRST);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-01-02T09:30:05.123456789Z                     | 2024-01-02T09:30:05.123456Z
            2024-01-02t09:30:05,5z                             | 2024-01-02T09:30:05.5Z
            2024-01-02T09:30-05                                | 2024-01-02T14:30:00Z
            2024-01-02 09:30:05 +0530                          | 2024-01-02T04:00:05Z
            2024-01-02T09:30:05-05:00[America/New_York]        | 2024-01-02T14:30:05Z
            2024-01-02 09:30:05 -0500 EST                      | 2024-01-02T14:30:05Z
            2024-07-02 09:30:05 America/New_York               | 2024-07-02T13:30:05Z
            2024-07-02 09:30:05 EDT                            | 2024-07-02T13:30:05Z
            2024-07-02 09:30:05 UTC+2                          | 2024-07-02T07:30:05Z
            20240102T093005Z                                   | 2024-01-02T09:30:05Z
            20240102-09:30:05.250                              | 2024-01-02T09:30:05.25Z
            20240102093005250                                  | 2024-01-02T09:30:05.25Z
            20240102 93005                                     | 2024-01-02T09:30:05Z
            2024.01.02D09:30:05.000250000                      | 2024-01-02T09:30:05.00025Z
            2024-01-02-09.30.05.250000                         | 2024-01-02T09:30:05.25Z
            2024-01-02 09:30:05:250                            | 2024-01-02T09:30:05.25Z
            2/1/24 9:5:7                                       | 2024-01-02T09:05:07Z
            3/5/93 12:00 AM                                    | 1993-05-03T00:00:00Z
            3/5/93 12:30:00 p.m.                               | 1993-05-03T12:30:00Z
            02-JAN-24 01.30.05.250 PM                          | 2024-01-02T13:30:05.25Z
            02JAN2024:09:30:05                                 | 2024-01-02T09:30:05Z
            January 2nd, 2024 at 1:30pm                        | 2024-01-02T13:30:00Z
            2. Okt. 2024 09:30                                 | 2024-10-02T09:30:00Z
            Tue Jan  2 09:30:05 EST 2024                       | 2024-01-02T14:30:05Z
            Tue Jan 02 09:30:05 -0500 2024                     | 2024-01-02T14:30:05Z
            Tue, 02 Jan 2024 09:30:05 GMT                      | 2024-01-02T09:30:05Z
            Tue Jan 02 2024 09:30:05 GMT-0500 (Eastern Time)   | 2024-01-02T14:30:05Z
            09:30:05 02-01-2024                                | 2024-01-02T09:30:05Z
            2024年1月2日 09:30:05                               | 2024-01-02T09:30:05Z
            2024-01-02 24:00:00                                | 2024-01-03T00:00:00Z
            """)
    void reads(String text, Instant expected) {
        Stamp stamp = format.parse(text).orElseThrow();

        assertThat(Micros.toInstant(new WallClock(null, ZoneOffset.UTC, false).toMicros(stamp)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "2023-02-29",
                "2024-13-01",
                "2024-01-02T25:00",
                "2024-01-02T09:60",
                "2024-01-02T09",
                "2024-01-02T09:3",
                "2024-01-02T09:30:0",
                "2024-01-02 09:30:",
                "2024-01-02 13:30 AM",
                "2024-01-02 09:30 XYZ",
                "2024-01-02T09:30+25:00",
                "2024-01-02 4750.25",
                "09:58.5",
                "4750.25",
                "1704205800",
                "1.234.567",
                "1,234.50",
                "1,10,25",
                "2024-01",
                "SPX"
            })
    void refuses(String text) {
        assertThat(format.parse(text)).isEmpty();
    }
}
