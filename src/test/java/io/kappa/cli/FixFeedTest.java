package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.connect.fix.Counterparty;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import quickfix.ConfigError;

class FixFeedTest extends OnOneBroker {
    @Test
    void pricesAndFillsReachKafkaAndARefusalEndsTheCommand() throws IOException, ConfigError {
        List<String> answers = List.of(
                "35=W|262=7|55=7|268=2|269=0|270=99|272=20260302|273=15:00:00|269=1|270=101",
                "35=8|37=O|17=E1|150=F|39=2|55=7|167=OPT|201=1|202=100|541=20261218|54=2|32=3|31=8|12=2|60=20260302-15:00:01",
                "35=Y|262=7|58=Closing time");
        try (Counterparty venue = new Counterparty("FIX.4.4", "VENUE", answers)) {
            Path file = Files.writeString(
                    folder.resolve("s.cfg"), venue.sessionText() + "Password=" + Counterparty.PASSWORD);

            CommandRun run = CommandRun.kappa(
                    "feed",
                    "fix:" + file,
                    "--symbols",
                    "XYZ=7",
                    "--bootstrap",
                    broker.bootstrap(),
                    "--prefix",
                    desk.cluster.prefix(),
                    "--set",
                    "partitions=1");

            assertThat(run.err()).contains("the subscription to 7 was refused: \"Closing time\"");
            assertThat(run.exitCode()).isEqualTo(1);
        }
        RecordCodec codec = desk.cluster.codec();
        List<SymbolInput> inputs = new ArrayList<>();
        List<ContractChange> contracts = new ArrayList<>();
        desk.read(Topic.TICKS, (topic, place, value) -> inputs.add(codec.decodeTicks(value)));
        desk.read(Topic.CONTRACTS, (topic, place, value) -> contracts.add(codec.decodeContract(value)));
        String id = "XYZ261218C00100000";
        assertThat(inputs).extracting(SymbolInput::symbol).containsOnly("XYZ");
        assertThat(inputs)
                .extracting(SymbolInput::input)
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactly(
                        Ticks.wrap(new long[] {Micros.of(TEN)}, new double[] {100}),
                        new Fill("E1", id, Micros.of(TEN.plusSeconds(1)), -3, 8, 2));
        assertThat(contracts).extracting(ContractChange::id).containsExactly(id);
        assertThat(Files.readAllLines(folder.resolve("s.cfg.store/s.cfg.fills")))
                .last()
                .asString()
                .startsWith("{\"number\":1,")
                .endsWith("null}");
    }

    @Test
    void aRefusedPasswordIsInNoLog() throws IOException, ConfigError, InterruptedException {
        try (Counterparty venue = new Counterparty("FIX.4.4", "VENUE", List.of())) {
            Path file = Files.writeString(folder.resolve("s.cfg"), venue.sessionText() + "Password=${FIX_PASSWORD}");
            desk.createTopics(1);
            try (KappaProcess feed = KappaProcess.start(
                    folder,
                    Map.of("KAPPA_LOG", "debug", "FIX_PASSWORD", "hunter2"),
                    "feed",
                    "fix:" + file,
                    "--bootstrap",
                    broker.bootstrap(),
                    "--prefix",
                    desk.cluster.prefix())) {

                assertThat(feed.awaitExit()).isEqualTo(1);
                assertThat(feed.out() + feed.err())
                        .contains("|554=[hidden]|", "the logon was refused: \"Wrong password [hidden]\".")
                        .doesNotContain("hunter2");
            }
        }
    }
}
