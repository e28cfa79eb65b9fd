package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Withdrawal;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicReader;
import io.kappa.testing.JsonLines;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BookTopicTest extends OnOneBroker {
    @Test
    void roundsAreThinnedAndTheLastOneGetsOut() throws IOException {
        desk.startWorker(simpleWith("book-interval=2s"));
        process("A", sold("C", "A", EXPIRY));
        process("A", ticks(TEN, 6));

        await().atMost(KappaProcess.PATIENCE)
                .untilAsserted(() -> assertThat(desk.read(BookEntry.class))
                        .extracting(BookEntry::time)
                        .containsExactly(null, TEN, TEN.plusSeconds(2), TEN.plusSeconds(4), TEN.plusSeconds(5)));
        BookEntry last = desk.read(BookEntry.class).get(4);
        assertThat(last.price()).isEqualTo(desk.read(OptionPrice.class).get(5).price());
        assertThat(last.value()).isEqualTo(-10 * last.price());
        assertThat(last.targetQuantity())
                .isEqualTo(desk.read(HedgeSignal.class).get(0).targetQuantity());
    }

    @Test
    void anEndedContractsKeyIsDeletedAfterItsFinalRecord() throws IOException {
        desk.startWorker(SIMPLE);
        process("A", ticks(TEN, 3));
        process("A", sold("C", "A", EXPIRY));
        process("A", new Withdrawal("C", "A", null));

        List<String> seen = new ArrayList<>();
        desk.read(Topic.BOOK, new TopicReader.Listener() {
            @Override
            public void onRecord(Topic topic, TopicReader.Place place, byte[] value) {
                seen.add(((BookEntry) desk.cluster.codec().decodeOutput(topic, value))
                        .state()
                        .name());
            }

            @Override
            public void onDeleted(Topic topic, String key) {
                seen.add(key);
            }
        });
        assertThat(seen).containsExactly("LIVE", "WITHDRAWN", "A/C");
    }

    @Test
    void aSilentOrNegativeFeedIsStaleUntilItsNextGoodTick() throws IOException {
        desk.startWorker(simpleWith("outage=1s"));
        process("A", sold("C", "A", EXPIRY));
        process("A", ticks(TEN, 100));
        await().atMost(KappaProcess.PATIENCE)
                .untilAsserted(() -> assertThat(latest().warnings()).anyMatch(warning -> warning.contains("silent")));
        assertThat(latest().stale()).isTrue();

        process("A", ticks(TEN.plusSeconds(100), 1));
        process("A", Ticks.of(Micros.of(TEN.plusSeconds(101)), -37.63));

        assertThat(desk.read(BookEntry.class))
                .anyMatch(entry -> !entry.stale() && TEN.plusSeconds(100).equals(entry.spotTime()));
        assertThat(latest().stale()).isTrue();
        assertThat(latest().warnings()).anyMatch(warning -> warning.contains("negative"));
    }

    @Test
    void aRestartedDashboardShowsAQuietSymbolsBook() throws IOException {
        desk.startWorker(simpleWith("book-interval=1h"));
        process("QUIET", sold("C", "QUIET", EXPIRY));
        process("QUIET", ticks(TEN, 3));
        IntStream.range(0, 300).forEach(id -> desk.feed.send("BUSY", sold("C" + id, "BUSY", EXPIRY)));
        desk.awaitProcessed();
        process("BUSY", ticks(TEN, 200)); // More prices than a dashboard reads back.
        desk.stopWorker();

        String url = desk.startProcess(folder, "run", "--http-port=0")
                .awaitErr("Dashboard: (\\S+)\\R")
                .group(1);

        JsonNode chain = await().atMost(KappaProcess.PATIENCE)
                .ignoreExceptions()
                .until(
                        () -> JsonLines.parse(Deployment.get(url + "api/chain?symbol=QUIET"))
                                .get(0),
                        answer -> answer.get("complete").asBoolean());
        assertThat(chain.at("/totals/contracts").asInt()).isOne();
        assertThat(chain.at("/totals/delta").asDouble()).isBetween(-6.0, -5.0);
    }

    private BookEntry latest() {
        List<BookEntry> entries = desk.read(BookEntry.class);
        return entries.get(entries.size() - 1);
    }
}
