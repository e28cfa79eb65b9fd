package io.kappa.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.cli.service.ServiceSettings;
import io.kappa.config.Settings;
import io.kappa.streams.codec.SingleObjectFraming;
import java.nio.file.Path;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each expectation is what Kafka Streams itself makes of the settings. */
class WorkerSettingsTest {
    private static StreamsConfig config(String... keysAndValues) {
        Settings settings = Settings.of(keysAndValues);
        Cluster cluster = new Cluster("127.0.0.1:1", "desk", settings.kafka(), new SingleObjectFraming());
        return new StreamsConfig(ServiceSettings.liveWorker(settings).streamsConfig(cluster, Path.of("state")));
    }

    @Test
    void aWorkerIsExactlyOnceUnderItsPrefixWhateverElseIsSet() {
        StreamsConfig config = config("kafka.application.id=other", "replication=3", "threads=2");

        assertThat(config.getString("processing.guarantee")).isEqualTo("exactly_once_v2");
        assertThat(config.getString("application.id")).isEqualTo("desk.pipeline");
        assertThat(config.getInt("replication.factor")).isEqualTo(3);
        assertThat(config.getInt("num.stream.threads")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kafka.transaction.timeout.ms", "kafka.producer.transaction.timeout.ms"})
    void theTransactionTimeoutIsCheckedAgainstTheCommitIntervalUnderEitherName(String name) {
        assertThat(config(name + "=30000", "kafka.commit.interval.ms=20000").getProducerConfigs("id"))
                .containsEntry("transaction.timeout.ms", "30000");
        assertThatThrownBy(() -> config(name + "=2000", "kafka.commit.interval.ms=5000"))
                .hasMessageContaining("2000");
    }

    @Test
    void theUsersSettingsBeatKappas() {
        assertThat(config().getMainConsumerConfigs("group", "id", 1)).containsEntry("session.timeout.ms", 6_000);
        assertThat(config("kafka.session.timeout.ms=45000").getMainConsumerConfigs("group", "id", 1))
                .containsEntry("session.timeout.ms", "45000");
    }
}
