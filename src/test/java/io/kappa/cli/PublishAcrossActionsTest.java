package io.kappa.cli;

import static io.kappa.cli.QuotesAcrossActionsTest.day;
import static io.kappa.cli.QuotesAcrossActionsTest.quote;
import static io.kappa.pipeline.InstrumentAction.Type.DIVIDEND;
import static io.kappa.pipeline.InstrumentAction.Type.SPLIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.testing.JsonLines;
import io.kappa.testing.Scenario;
import io.kappa.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** What {@code publish} sends into a pipeline that has splits and dividends of its own. */
class PublishAcrossActionsTest extends OnOneBroker {
    private static final Instant WEDNESDAY_OPEN = Instant.parse("2026-03-04T14:30:00Z");
    private static final Instant THURSDAY_OPEN = WEDNESDAY_OPEN.plus(Duration.ofDays(1));
    private static final Instant FRIDAY_OPEN = WEDNESDAY_OPEN.plus(Duration.ofDays(2));

    /** Monday 2 March to Thursday. The files of history hold Monday. */
    private static final List<Tick> PATH = Scenario.ticks("any", Duration.ofMinutes(1), 4);

    private static final Instant TUESDAY_OPEN = WEDNESDAY_OPEN.minus(Duration.ofDays(1));

    /**
     * Every symbol follows one path, and all but PLAIN fall at Wednesday's open by an action. History that took the
     * fall for a night's return would expect such nights again, and price a call at many times its worth.
     */
    @Test
    void historyLeavesOutTheMovesOfTheLiveActions() throws IOException {
        List<String> symbols =
                List.of("PLAIN", "AHEAD", "REPLACED", "LATE", "CANCELLED_LATE", "DIVIDEND", "RESET", "PASSED_BY_CLOCK");
        InstrumentAction split = split(WEDNESDAY_OPEN, 1.25);
        desk.startWorker("partitions=1", "volatility=forecast");
        Stream.of("AHEAD", "CANCELLED_LATE", "RESET", "PASSED_BY_CLOCK")
                .forEach(symbol -> desk.feed.send(symbol, split));
        desk.feed.send("REPLACED", split(WEDNESDAY_OPEN, 1));
        desk.feed.send("REPLACED", split);
        desk.feed.send("DIVIDEND", new InstrumentAction(DIVIDEND, Micros.of(WEDNESDAY_OPEN), 5));
        symbols.forEach(symbol -> desk.feed.send(symbol, path(TUESDAY_OPEN, WEDNESDAY_OPEN, 1)));
        desk.feed.send("RESET", ticks(THURSDAY_OPEN.plusSeconds(3600), 5));
        desk.feed.send("RESET", new Reset(Micros.of(WEDNESDAY_OPEN.minusSeconds(60))));
        desk.feed.send("PASSED_BY_CLOCK", new Clock(Micros.of(WEDNESDAY_OPEN)));
        symbols.stream()
                .filter(symbol -> !symbol.equals("PASSED_BY_CLOCK"))
                .forEach(symbol -> desk.feed.send(symbol, path(WEDNESDAY_OPEN, THURSDAY_OPEN, fall(symbol))));
        desk.feed.send("LATE", split);
        desk.feed.send("CANCELLED_LATE", split(WEDNESDAY_OPEN, 1));
        desk.awaitProcessed();
        int liveRejects = desk.read(Reject.class).size();

        // PLAIN must leave out the same night, which a roll in the files does by another route.
        Path roll = write("roll.csv", "symbol,type,at\nPLAIN,ROLL,2026-03-04\n");
        desk.kappa("publish", "--history", monday(symbols), "--actions", roll);
        desk.feed.send("PASSED_BY_CLOCK", path(WEDNESDAY_OPEN, THURSDAY_OPEN, fall("PASSED_BY_CLOCK")));
        symbols.forEach(
                symbol -> desk.feed.send(symbol, path(THURSDAY_OPEN, THURSDAY_OPEN.plusSeconds(600), fall(symbol))));
        desk.awaitProcessed();
        symbols.forEach(symbol ->
                desk.feed.send(symbol, Contract.of("C", symbol, OptionType.CALL, 100 * fall(symbol), EXPIRY)));
        desk.awaitProcessed();

        Map<String, Double> perOldUnit = desk.read(OptionPrice.class).stream()
                .collect(Collectors.toMap(
                        OptionPrice::underlying,
                        call -> call.price() / fall(call.underlying()),
                        (earlier, later) -> later));
        assertThat(perOldUnit)
                .containsOnlyKeys(symbols)
                .allSatisfy((symbol, price) ->
                        assertThat(price).as(symbol).isCloseTo(perOldUnit.get("PLAIN"), withinPercentage(1e-6)));
        assertThat(desk.read(Reject.class)).hasSize(liveRejects);
    }

    private static double fall(String symbol) {
        return symbol.equals("PLAIN") ? 1 : symbol.equals("DIVIDEND") ? 0.95 : 0.8;
    }

    @Test
    void ofHistorysActionsOnlyThoseAheadReachTheLiveInstrument() throws IOException {
        desk.startWorker(SIMPLE);
        process("A", sold("C", "A", EXPIRY));
        process("A", path(THURSDAY_OPEN, THURSDAY_OPEN.plusSeconds(600), 1));
        Path actions = write("actions.csv", """
                symbol,type,at,value
                A,SPLIT,2026-03-02,3
                A,DIVIDEND,2026-03-04,0.1
                A,SPLIT,2026-03-06,2
                """);

        CommandRun run = desk.kappa("publish", "--history", monday(List.of("A")), "--actions", actions);
        process("A", Ticks.wrap(minutes(FRIDAY_OPEN, 4), new double[] {50, 50.01, 50, 50.01}));

        assertThat(run.err()).contains("passed the time of 2 actions");
        assertThat(desk.read(Reject.class)).isEmpty();
        assertThat(desk.read(BookEntry.class))
                .last()
                .extracting(BookEntry::strike)
                .isEqualTo(50.0);
    }

    @Test
    void quotesThatArePublishedADayAtATimeFollowTheirContracts()
            throws IOException, InterruptedException, ExecutionException {
        String held = "XYZ260417C00100000";
        Path contracts = write("contracts.csv", "id,position,style,multiplier\n" + held + ",-10,american,100\n");
        Path actions = write("actions.csv", "symbol,type,at,value\nXYZ,SPLIT,2026-03-03,4\nXYZ,SPLIT,2026-03-04,5:4\n");
        desk.startWorker(SIMPLE);

        desk.kappa(publishing(2, 100, List.of(quote(2, held, 4)), "--contracts", contracts, "--actions", actions));
        desk.kappa(publishing(3, 25, List.of(quote(3, "XYZ260417C00025000", 1), quote(3, held, 0.02))));
        assertThat(book()).containsExactly(held + " 25 x100 -40 1", held + "@2026-03-03 100 x100 0 0.02");

        desk.kappa(publishing(
                4, 20, List.of(quote(4, "XYZ1260417C00025000", 1.25), quote(4, "XYZ1260417C00100000", 0.05))));
        assertThat(book()).containsExactly(held + " 20 x125 -40 1", held + "@2026-03-03 80 x125 0 0.04");

        // As retention would, a week later.
        desk.admin
                .deleteRecords(Map.of(
                        new TopicPartition(desk.cluster.topic(Topic.TICKS), 0), RecordsToDelete.beforeOffset(-1)))
                .all()
                .get();
        List<String> thursday = List.of(quote(5, "XYZ1260417C00025000", 1.5), quote(5, "XYZ1260417C00100000", 0.1));
        CommandRun refused = CommandRun.kappa(
                publishing(5, 20, thursday, "--bootstrap", broker.bootstrap(), "--prefix", desk.cluster.prefix()));
        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.err()).contains(held, "no longer holds", "--actions");

        desk.kappa(publishing(5, 20, thursday, "--actions", actions));
        assertThat(book()).containsExactly(held + " 20 x125 -40 1.2", held + "@2026-03-03 80 x125 0 0.08");
        assertThat(desk.read(Reject.class)).isEmpty();
    }

    private Object[] publishing(int day, double spot, List<String> quotes, Object... more) throws IOException {
        Path ticks = write("ticks.csv", "time,symbol,price\n" + day(day, spot));
        Path table = write("quotes.csv", "time,symbol,bid,ask\n" + String.join("\n", quotes));
        return Stream.concat(Stream.of("publish", ticks, "--quotes", table), Stream.of(more))
                .toArray();
    }

    private List<String> book() {
        desk.awaitProcessed();
        List<String> entries = new ArrayList<>();
        desk.read(BookEntry.class).forEach(entry -> entries.add(Json.write(entry)));
        return QuotesAcrossActionsTest.lastEntries(JsonLines.parse(String.join("\n", entries)));
    }

    private static long[] minutes(Instant first, int count) {
        return Stream.iterate(first, time -> time.plusSeconds(60))
                .limit(count)
                .mapToLong(Micros::of)
                .toArray();
    }

    private static InstrumentAction split(Instant at, double newUnitsPerOld) {
        return new InstrumentAction(SPLIT, Micros.of(at), newUnitsPerOld);
    }

    private static Ticks path(Instant from, Instant until, double scale) {
        List<Tick> ticks = PATH.stream()
                .filter(tick -> tick.timeMicros() >= Micros.of(from) && tick.timeMicros() < Micros.of(until))
                .toList();
        return Ticks.wrap(
                ticks.stream().mapToLong(Tick::timeMicros).toArray(),
                ticks.stream().mapToDouble(tick -> tick.price() * scale).toArray());
    }

    private Path monday(List<String> symbols) throws IOException {
        return write(
                "history.csv",
                Scenario.csv(PATH.stream()
                        .filter(tick -> tick.timeMicros() < Micros.of(TUESDAY_OPEN))
                        .flatMap(tick ->
                                symbols.stream().map(symbol -> new Tick(symbol, tick.timeMicros(), tick.price())))
                        .toList()));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
