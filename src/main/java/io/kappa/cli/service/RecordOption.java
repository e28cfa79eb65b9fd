package io.kappa.cli.service;

import io.kappa.cli.feed.FileFlags;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.connect.LiveSource;
import io.kappa.connect.record.RecordedKind;
import io.kappa.connect.record.Recorder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A feed's {@code --record}, as a picocli mixin. */
@Command
final class RecordOption {
    @Option(
            names = "--record",
            paramLabel = "FILE",
            description =
                    "Add the ticks that are sent to FILE, for kappa replay. Quotes, contracts and fills go beside it.")
    private @Nullable Path file;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** Refuses any output that would land in the source, or in a file of settings. */
    void refuseOverwrites(String source, Settings settings) {
        Path ticks = file;
        if (ticks != null && (ticks.toString().equals("-") || (Files.exists(ticks) && !Files.isRegularFile(ticks)))) {
            throw new UnusableArgumentException("--record needs a file, and " + ticks + " is none");
        }
        List<Path> beside = ticks == null
                ? List.of()
                : Arrays.stream(RecordedKind.values())
                        .filter(kind -> kind != RecordedKind.TICKS)
                        .map(kind -> kind.beside(ticks))
                        .toList();
        Overwrites.refuseForFeed(command, settings.files(), FileFlags.filesOf(source), beside);
    }

    /** Null without the flag. */
    @Nullable
    Recorder open(LiveSource source, Terminal terminal) {
        return file == null ? null : new Recorder(file, settingsFlags(source), terminal::note);
    }

    /** Only the settings of symbols are repeated. The others do not change a result, and may hold keys. */
    private List<String> settingsFlags(LiveSource source) {
        List<String> assignments = new ArrayList<>();
        List<String> words = new ArrayList<>();
        for (OptionSpec option :
                new LinkedHashSet<>(command.commandLine().getParseResult().matchedOptions())) {
            String name = option.longestName().substring("--".length());
            List<String> values = option.originalStringValues();
            if (name.equals("set")) {
                values.stream().filter(value -> Key.isOfSymbols(keyOf(value))).forEach(assignments::add);
            } else if (name.equals("config") || Key.isOfSymbols(name)) {
                values.forEach(value -> words.addAll(List.of(option.longestName(), value)));
            }
        }
        // The source's settings are defaults, which give way to the user's.
        Set<String> given = assignments.stream().map(RecordOption::keyOf).collect(Collectors.toSet());
        Stream.concat(
                        source.settings().stream().filter(setting -> !given.contains(keyOf(setting))),
                        assignments.stream())
                .forEach(assignment -> words.addAll(List.of("--set", assignment)));
        return words;
    }

    private static String keyOf(String assignment) {
        return StringUtils.substringBefore(assignment, '=').strip();
    }
}
