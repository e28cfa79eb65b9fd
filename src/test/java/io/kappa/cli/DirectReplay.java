package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Calendars;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The first session of the {@link Scenario} and one contract, as files, and what a direct replay makes of them. */
record DirectReplay(Path ticks, Path contracts, Path directOutput) {
    static final String SYMBOL = "SIM";
    static final InstrumentSettings SETTINGS = InstrumentSettings.defaults(Calendars.named("nyse"));
    static final List<Tick> TICKS = Scenario.ticks(SYMBOL, Duration.ofSeconds(30), 1);

    static DirectReplay writeTo(Path folder) throws IOException {
        DirectReplay market = new DirectReplay(
                folder.resolve("ticks.csv"), folder.resolve("contracts.csv"), folder.resolve("direct"));
        Files.writeString(
                market.contracts, "id,underlying,type,strike,expiry,position\nC100,SIM,call,100,2026-03-20,-100\n");
        Files.writeString(market.ticks, Scenario.csv(TICKS));
        succeed("replay", market.ticks, "--contracts", market.contracts, "--direct", "--out", market.directOutput);
        return market;
    }

    List<String> direct(Topic topic) throws IOException {
        return Files.readAllLines(directOutput.resolve(topic + ".jsonl"));
    }

    void assertIsTheDirectOutput(Path folder) throws IOException {
        assertThat(direct(Topic.HEDGES)).isNotEmpty();
        for (Topic topic : Topic.OUTPUTS) {
            assertThat(Files.readAllLines(folder.resolve(topic + ".jsonl"))).isEqualTo(direct(topic));
        }
    }

    static CommandRun succeed(Object... args) {
        CommandRun run = kappa(args);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run;
    }
}
