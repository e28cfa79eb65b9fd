package io.kappa.config;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentSettings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The settings in force, all of them checked. Immutable.
 *
 * <p>Flags beat the environment, which beats the file, which beats the defaults. What is set for a symbol beats what is
 * set for all symbols, wherever either came from.
 */
public final class Settings {
    private final Scope general;
    private final KafkaSettings kafka;
    private final InstrumentSettings anyInstrument;
    private final Map<String, InstrumentSettings> bySymbol;
    private final Map<String, InstrumentSettings> byEnvironmentSpelling;
    private final List<Path> files;

    Settings(
            Scope general,
            KafkaSettings kafka,
            Map<String, InstrumentSettings> bySymbol,
            Map<String, InstrumentSettings> byEnvironmentSpelling,
            List<Path> files) {
        this.files = files;
        this.general = general;
        this.kafka = kafka;
        this.anyInstrument = general.instrument();
        this.bySymbol = bySymbol;
        this.byEnvironmentSpelling = byEnvironmentSpelling;
    }

    /**
     * Reads every source.
     *
     * @param file the configuration file; null takes the one that {@code KAPPA_CONFIG} names, if any
     * @throws WrongUsageException for a mistake in a flag
     * @throws io.kappa.KappaException for a mistake in a file or in the environment
     */
    public static Settings load(@Nullable Path file, Map<String, String> environment, List<Flag> flags) {
        return read(file, environment, flags).build();
    }

    /** As {@link #load}, for a command that has defaults of its own, as {@code KEY=VALUE}. Whatever the user gives beats them. */
    public static Settings load(
            @Nullable Path file, Map<String, String> environment, List<Flag> flags, List<String> defaults) {
        SettingsBuilder builder = read(file, environment, flags);
        defaults.forEach(builder::addDefault);
        return builder.build();
    }

    private static SettingsBuilder read(@Nullable Path file, Map<String, String> environment, List<Flag> flags) {
        SettingsBuilder builder = new SettingsBuilder();
        Optional.ofNullable(file)
                .or(() -> Optional.ofNullable(environment.get(Environment.CONFIG))
                        .filter(path -> !path.isBlank())
                        .map(Path::of))
                .ifPresent(builder::addFile);
        Environment.read(environment).forEach(builder::add);
        flags.forEach(flag -> builder.add(flag.assignment()));
        return builder;
    }

    /** The defaults with these {@code KEY=VALUE} changes, whatever the environment holds. */
    public static Settings of(String... keysAndValues) {
        return load(null, Map.of(), Arrays.stream(keysAndValues).map(Flag::set).toList());
    }

    /** The configuration file and the calendar files that were read. */
    public List<Path> files() {
        return files;
    }

    /** The file behind a calendar that was found under this text. Empty for a built-in one, whose name beats a file's. */
    public static Optional<Path> calendarFile(String text, Path folder) {
        return Calendars.names().stream().anyMatch(text.strip()::equalsIgnoreCase)
                ? Optional.empty()
                : Optional.of(folder.resolve(text));
    }

    /** The value for all symbols of a key that has a default. */
    public <T> T get(Key<T> key) {
        return general.get(key);
    }

    /** The value for all symbols, or else the default, if the key has one. */
    public <T> Optional<T> find(Key<T> key) {
        return general.find(key);
    }

    /** Whether the user set this key for all symbols, in any source. */
    public boolean isSet(Key<?> key) {
        return general.originOf(key).isPresent();
    }

    /** Whether the user set this key for all symbols on the command line. */
    public boolean isSetByFlag(Key<?> key) {
        return general.originOf(key)
                .filter(origin -> origin.source() == Assignment.Source.FLAG)
                .isPresent();
    }

    /** A look-up among settings that were built at the start, so no number of symbols makes this object grow. */
    public InstrumentSettings instrument(String symbol) {
        InstrumentSettings own = bySymbol.get(symbol);
        if (own != null) {
            return own;
        }
        return byEnvironmentSpelling.isEmpty()
                ? anyInstrument
                : byEnvironmentSpelling.getOrDefault(Environment.spelling(symbol), anyInstrument);
    }

    public TradingCalendar calendar(String symbol) {
        return instrument(symbol).calendar();
    }

    /** The schema registry, if there is one. {@code registry-user-info} beats user info in its URL. */
    public Optional<RegistryAddress> registry() {
        return find(Key.REGISTRY)
                .map(address ->
                        find(Key.REGISTRY_USER_INFO).map(address::withUserInfo).orElse(address));
    }

    /** What passes through to Kafka's clients, without the {@code kafka.} before each name. */
    public Map<String, String> kafka() {
        return kafka;
    }
}
