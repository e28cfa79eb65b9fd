package io.kappa.cli;

import static io.kappa.testing.KappaProcess.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicSettings;
import io.kappa.testing.QuotedScenario;
import io.kappa.testing.Scenario;
import io.kappa.text.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/**
 * A market of six symbols, and what engines with no broker make of it. The wall clock plays no part: ticks are a minute
 * apart, so conflation holds none back, and quotes and fills come just before a tick, so nothing is owed in a pause.
 */
final class Undisturbed {
    private static final List<String> SYMBOLS = List.of("AAA", "BBB", "CCC", "DDD", "EEE", "FFF");

    /** A fit and a portfolio for every tick would take most of a test's time. */
    private static final String FEW_FITS = "interval=5m";

    private static final int TICKS_PER_FILL = 53;

    private final List<String> settings;
    private final List<Contract> contracts = new ArrayList<>();
    private final List<Step> steps = new ArrayList<>();
    private final Map<Topic, List<String>> expected = new EnumMap<>(Topic.class);

    private record Step(List<Incoming> beforeTick, Tick tick) {}

    /** Has ticks, bad prints and two positions on each symbol. */
    static Undisturbed plain(int sessions) {
        return new Undisturbed(sessions, false, List.of(FEW_FITS));
    }

    /** Has a quoted chain and fills too, under the desk's preset. One symbol sends hedge signals, and the others orders. */
    static Undisturbed desk(int sessions) {
        return new Undisturbed(
                sessions,
                true,
                List.of(FEW_FITS, "preset=desk", "order-fills=reported", "symbol.FFF.hedging=contract"));
    }

    private Undisturbed(int sessions, boolean isQuoted, List<String> settings) {
        this.settings = settings;
        List<Tick> ticks = new ArrayList<>();
        for (String symbol : SYMBOLS) {
            ticks.addAll(Scenario.ticks(symbol, Duration.ofMinutes(1), sessions));
            contracts.add(Contract.of("near", symbol, OptionType.PUT, 100, Instant.parse("2026-03-03T21:00:00Z"))
                    .withPosition(5));
            contracts.add(Contract.of("far", symbol, OptionType.CALL, 100, Instant.parse("2026-12-18T21:00:00Z"))
                    .withPosition(-10));
            contracts.addAll(isQuoted ? QuotedScenario.chain(symbol) : List.of());
        }
        ticks.sort(Comparator.comparingLong(Tick::timeMicros));
        for (Tick tick : ticks) {
            boolean isBadPrint = steps.size() % 601 == 600;
            steps.add(new Step(
                    isQuoted ? quotesAndFillBefore(tick, steps.size()) : List.of(),
                    isBadPrint ? new Tick(tick.symbol(), tick.timeMicros(), 150) : tick));
        }

        Topic.OUTPUTS.forEach(topic -> expected.put(topic, new ArrayList<>()));
        Playback direct = new Playback(
                new DirectFeed(
                        settings()::instrument,
                        output -> expected.get(Topic.of(output)).add(Json.write(output))),
                symbol -> 1);
        direct.contracts(contracts);
        for (int step = 0; step < steps.size(); step++) {
            play(step, direct);
        }
        end(direct);
    }

    private static List<Incoming> quotesAndFillBefore(Tick tick, int number) {
        Tick justBefore = new Tick(tick.symbol(), tick.timeMicros() - 2_000_000, tick.price());
        List<Incoming> inputs = new ArrayList<>(QuotedScenario.quotesAfter(justBefore));
        if (number % TICKS_PER_FILL == 0) {
            inputs.add(QuotedScenario.fillAfter(justBefore, number));
        }
        return inputs;
    }

    private Settings settings() {
        return Settings.of(settings.toArray(String[]::new));
    }

    /** What a worker must be run with. */
    List<String> flags() {
        return Stream.concat(settings.stream(), Stream.of(Deployment.SHORT_FETCHES))
                .map("--set="::concat)
                .toList();
    }

    int tickCount() {
        return steps.size();
    }

    /** Sends the tick of this number, and what comes just before it. */
    void play(int number, Playback playback) {
        Step step = steps.get(number);
        Tick tick = step.tick();
        step.beforeTick().forEach(input -> playback.inOrder(tick.symbol(), input));
        playback.tick(tick.symbol(), tick.timeMicros(), tick.price());
    }

    void end(Playback playback) {
        playback.end(settings()::instrument);
    }

    /** Creates the topics and sends the contracts. No record is compacted away, however long the run takes. */
    void prepare(Deployment deployment, int partitions, int replication)
            throws ExecutionException, InterruptedException {
        deployment.topics.ensure(new TopicSettings(partitions, Optional.of((short) replication), Duration.ofDays(7)));
        AlterConfigOp keepAll = new AlterConfigOp(
                new ConfigEntry(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, "86400000"), AlterConfigOp.OpType.SET);
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        Topic.LATEST_BY_SYMBOL.forEach(topic -> changes.put(
                new ConfigResource(ConfigResource.Type.TOPIC, deployment.cluster.topic(topic)), List.of(keepAll)));
        deployment.admin.incrementalAlterConfigs(changes).all().get();
        new Playback(deployment.feed, symbol -> 1).contracts(contracts);
    }

    /** The symbols that have records on this topic. */
    Set<String> symbolsOn(Topic topic) {
        return OutputsBySymbol.of(expected.get(topic)).keySet();
    }

    /** Compares every output topic, once all input has been processed. */
    void assertIsTheOutputOf(Deployment deployment) {
        deployment.awaitProcessed();
        // Records that waited in a worker's state may be worked on after their offsets are committed.
        int calibrations = expected.get(Topic.CALIBRATIONS).size();
        patiently().until(() -> deployment.count(Topic.CALIBRATIONS) >= calibrations);
        for (Topic topic : Topic.OUTPUTS) {
            Function<List<String>, Map<String, List<String>>> compared =
                    topic == Topic.BOOK ? OutputsBySymbol::ofBook : OutputsBySymbol::of;
            CommandRun tail = deployment.kappa(
                    "tail", topic, "--from-beginning", "--until-idle=0", "--set", Deployment.SHORT_FETCHES);
            Map<String, List<String>> wanted = compared.apply(expected.get(topic));
            Map<String, List<String>> found = compared.apply(tail.out().lines().toList());

            if (!Topic.LATEST_BY_SYMBOL.contains(topic) && topic != Topic.HEDGES) {
                assertThat(wanted).containsOnlyKeys(SYMBOLS);
            }
            assertThat(found.keySet()).as(topic.toString()).isEqualTo(wanted.keySet());
            wanted.forEach((symbol, lines) -> assertSameLines(topic + " of " + symbol, found.get(symbol), lines));
        }
    }

    /** Shows the first difference alone, and not thousands of records. */
    private static void assertSameLines(String what, List<String> found, List<String> wanted) {
        for (int i = 0; i < Math.min(found.size(), wanted.size()); i++) {
            assertThat(found.get(i)).as("record %d in the %s", i, what).isEqualTo(wanted.get(i));
        }
        assertThat(found.size()).as("the number of %s", what).isEqualTo(wanted.size());
    }
}
