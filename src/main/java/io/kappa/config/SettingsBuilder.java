package io.kappa.config;

import io.kappa.config.Assignment.Source;
import io.kappa.pipeline.InstrumentSettings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Checks each assignment, and files it under Kafka, a symbol or all symbols. */
final class SettingsBuilder {
    private final KafkaSettings kafka = new KafkaSettings();
    private final Scope general = new Scope();
    private final Map<String, Scope> bySymbol = new TreeMap<>();
    private final Map<String, Scope> byEnvironmentSpelling = new TreeMap<>();

    /** Thousands of symbols may name one calendar file, and should share its index. */
    private final Map<Written, Object> parsed = new HashMap<>();

    private final Set<Path> files = new LinkedHashSet<>();

    private record Written(Key<?> key, String value, Path folder) {}

    void addFile(Path file) {
        files.add(file);
        SettingsFile.read(file).forEach(this::add);
    }

    void add(Assignment assignment) {
        if (assignment.name().equalsIgnoreCase("kafka.bootstrap.servers")) {
            assign(general, Key.BOOTSTRAP, assignment);
        } else if (assignment.startsWith(Assignment.KAFKA)) {
            kafka.assign(assignment);
        } else if (assignment.startsWith(Assignment.SYMBOL)) {
            addForASymbol(assignment);
        } else {
            assign(general, key(assignment, assignment.name()), assignment);
        }
    }

    /** Even a default for one symbol gives way to what the user has set for all. */
    void addDefault(String keyAndValue) {
        Assignment assignment = Assignment.split(Source.DEFAULT, "kappa's default", Path.of(""), keyAndValue)
                .orElseThrow();
        Key<?> key =
                key(assignment, assignment.name().substring(assignment.name().lastIndexOf('.') + 1));
        if (general.originOf(key)
                .filter(origin -> origin.source() != Source.DEFAULT)
                .isEmpty()) {
            add(assignment);
        }
    }

    Settings build() {
        Map<String, Scope> symbols = new TreeMap<>();
        bySymbol.forEach((symbol, own) -> symbols.put(
                symbol, own.joinedWith(byEnvironmentSpelling.getOrDefault(Environment.spelling(symbol), new Scope()))));
        requireASigmaForTau();
        return new Settings(
                general, kafka, instruments(symbols), instruments(byEnvironmentSpelling), List.copyOf(files));
    }

    private void addForASymbol(Assignment assignment) {
        String name = assignment.name();
        int lastDot = name.lastIndexOf('.');
        if (lastDot <= Assignment.SYMBOL.length()) {
            throw assignment.mistake("this names no symbol and setting. Write it as symbol.SPY.window = 10.");
        }
        Key<?> key = key(assignment, name.substring(lastDot + 1));
        if (!key.isPerSymbol()) {
            throw assignment.mistake(
                    key + " cannot differ between symbols. A symbol may set " + Suggestions.symbolKeys() + ".");
        }
        Map<String, Scope> scopes = assignment.source() == Source.ENVIRONMENT ? byEnvironmentSpelling : bySymbol;
        String symbol = name.substring(Assignment.SYMBOL.length(), lastDot);
        assign(scopes.computeIfAbsent(symbol, unused -> new Scope()), key, assignment);
    }

    private void assign(Scope scope, Key<?> key, Assignment assignment) {
        Object value = parsed.computeIfAbsent(
                new Written(key, assignment.value(), assignment.folder()), unused -> assignment.parse(key));
        scope.put(key, new Scope.Value(value, assignment));
        if (key.equals(Key.CALENDAR)) {
            Settings.calendarFile(assignment.value().strip(), assignment.folder())
                    .ifPresent(files::add);
        }
    }

    /** An unknown name is not quoted: it may be the stray half of a password. */
    private static Key<?> key(Assignment assignment, String name) {
        return Key.named(Assignment.plain(name))
                .orElseThrow(() -> assignment.mistake("kappa has no such setting. "
                        + Suggestions.forName(name)
                                .map(meant -> "Did you mean " + meant + "?")
                                .orElse("docs/configuration.md lists them. Kafka's own start with \"kafka.\".")));
    }

    /** A starting tau alone would do nothing, in silence. */
    private void requireASigmaForTau() {
        if (firstOriginOf(Key.STARTING_SIGMA).isEmpty()) {
            firstOriginOf(Key.STARTING_TAU).ifPresent(tau -> {
                throw tau.mistake("starting-tau needs a volatility to price with. Set starting-sigma too.");
            });
        }
    }

    private Optional<Assignment> firstOriginOf(Key<?> key) {
        return general.originOf(key)
                .or(() -> Stream.concat(bySymbol.values().stream(), byEnvironmentSpelling.values().stream())
                        .flatMap(scope -> scope.originOf(key).stream())
                        .findFirst());
    }

    private Map<String, InstrumentSettings> instruments(Map<String, Scope> scopes) {
        Map<String, InstrumentSettings> instruments = new HashMap<>();
        scopes.forEach(
                (symbol, own) -> instruments.put(symbol, own.over(general).instrument()));
        return instruments;
    }
}
