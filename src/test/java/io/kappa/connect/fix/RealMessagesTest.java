package io.kappa.connect.fix;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.connect.fix.Received.Tick;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealMessagesTest {
    @TempDir
    Path folder;

    private static List<String> messages(String name) throws IOException {
        String text = Files.readString(MarketData.file("feeds/fix/" + name), StandardCharsets.ISO_8859_1);
        return List.of(text.split("(?=8=FIX)"));
    }

    private Received play(String name, String symbols) throws IOException {
        Offline feed = new Offline(folder, "MarketDepth=0", null, symbols);
        messages(name).forEach(feed.session::onMessage);
        assertThat(feed.received.rejects).isEmpty();
        return feed.received;
    }

    @Test
    void lmaxAndCTraderGiveTheMidsOfTheirBestLevels() throws IOException {
        Received got = play("venue-samples-fix44.fix", "EUR/USD=4001,DAX=10026");

        assertThat(got.timedTicks)
                .containsExactly(
                        Tick.of("EUR/USD", "2014-03-13T16:59:27.683Z", (1.39043 + 1.39049) / 2),
                        Tick.of("100667", "2015-07-10T17:04:09.645Z", (0.94378 + 0.94396) / 2),
                        Tick.of("DAX", "2019-08-06T20:57:48.644Z", (11634.84 + 11642.65) / 2),
                        Tick.of("1", "2017-10-26T08:26:47.287Z", (1.18162 + 1.18167) / 2));
        assertThat(got.trades()).containsExactly("41638644256253512000 100.0 at 100.0");
        assertThat(got.symbols).containsExactly("VOD.L");
    }

    @Test
    void banzaisAcknowledgementsAreNoFills() throws IOException {
        assertThat(play("banzai-executor-fix41.fix", "").trades())
                .containsExactly("2 10000.0 at 12.3", "4 10000.0 at 12.3");
    }

    @Test
    void eachIndexValueOfTheJseIsOneTick() throws IOException {
        Received got = play("jse-indices-2011-fixt11.fix", "");

        Pattern value =
                Pattern.compile("\\|55=(\\w+)\\|269=3\\|270=([\\d.]+)\\|(?:451=[^|]*\\|)?(?:273=([^|]*)\\|)?83=(\\d+)");
        // The log has 13 of its 11,365 updates twice, byte for byte.
        Set<String> distinct = new LinkedHashSet<>(messages("jse-indices-2011-fixt11.fix"));
        Matcher entry = value.matcher(String.join("", distinct).replace('\001', '|'));
        Map<String, Long> numbers = new HashMap<>();
        Map<String, Instant> times = new HashMap<>();
        long missing = 0;
        assertThat(got.timedTicks).hasSize(11_365 - 13);
        assertThat(got.repeats).hasValue(13);
        for (Tick tick : got.timedTicks) {
            assertThat(entry.find()).isTrue();
            Instant time = entry.group(3) == null ? tick.time() : Instant.parse("2011-11-24T" + entry.group(3) + "Z");
            assertThat(tick).isEqualTo(new Tick(entry.group(1), time, Double.parseDouble(entry.group(2))));
            Instant before = times.put(tick.symbol(), time);
            if (before != null && entry.group(3) == null) {
                assertThat(time).isAfterOrEqualTo(before);
            }
            long number = Long.parseLong(entry.group(4));
            missing += Math.max(0, number - numbers.getOrDefault(tick.symbol(), number) - 1);
            numbers.put(tick.symbol(), number);
        }
        assertThat(got.gaps.stream().mapToLong(Long::longValue).sum())
                .isPositive()
                .isEqualTo(missing);
    }
}
