package io.kappa.cli.service;

import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.RegistryAddress;
import io.kappa.config.Settings;
import io.kappa.streams.Cluster;
import io.kappa.streams.EmbeddedBroker;
import io.kappa.streams.codec.Framing;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.streams.registry.RegistryFraming;
import io.kappa.streams.registry.SchemaRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The cluster that the user's settings name, with their schema registry if they have one. */
final class Connection implements AutoCloseable {
    private static final Duration REGISTRY_PATIENCE = Duration.ofSeconds(30);

    private final Settings settings;
    private final @Nullable SchemaRegistry registry;
    private final Framing framing;

    private Connection(Settings settings, BiFunction<RegistryAddress, Boolean, SchemaRegistry> open, StopSignal stop) {
        this.settings = settings;
        this.registry = settings.registry()
                .map(address -> open.apply(address, settings.get(Key.REGISTRY_AUTO_REGISTER)))
                .orElse(null);
        this.framing = registry == null ? new SingleObjectFraming() : new RegistryFraming(registry);
        stop.onSignal(this::close);
    }

    /** Waits out a registry's outage, however long. */
    static Connection forService(Settings settings, Terminal terminal, StopSignal stop) {
        return new Connection(
                settings, (address, registers) -> SchemaRegistry.patient(address, registers, terminal::note), stop);
    }

    /** Gives up on a registry that stays away. */
    static Connection forCommand(Settings settings, Terminal terminal, StopSignal stop) {
        return new Connection(
                settings,
                (address, registers) -> SchemaRegistry.impatient(address, registers, REGISTRY_PATIENCE, terminal::note),
                stop);
    }

    Cluster cluster() {
        return cluster(settings.get(Key.PREFIX));
    }

    Cluster cluster(String prefix) {
        return new Cluster(
                settings.get(Key.BOOTSTRAP), prefix, settings.kafka(), framing, settings.get(Key.OUTPUT_FORMAT));
    }

    /** The user's client settings are left out: they are for their own cluster, whose security this broker lacks. */
    Cluster embedded(EmbeddedBroker broker, String prefix) {
        return new Cluster(broker.bootstrap(), prefix, Map.of(), framing);
    }

    boolean isRegistryUp() {
        return registry == null || !registry.isInOutage();
    }

    @Override
    public void close() {
        if (registry != null) {
            registry.close();
        }
    }
}
