package io.kappa.cli.flags;

import io.kappa.config.Flag;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Loads a command's settings, as a picocli mixin. Every option of the command that bears a key's name, such as
 * {@code --window}, sets that key, so such options need no code besides their declaration.
 */
public class ConfigOptions {

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--config", paramLabel = "FILE", description = "A configuration file. Default: $KAPPA_CONFIG.")
    private @Nullable Path file;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Any key of a configuration file, with its value. Repeatable.")
    private List<String> assignments = new ArrayList<>();

    public Settings load() {
        return Settings.load(file, System.getenv(), flags());
    }

    public Settings load(List<String> defaults) {
        return Settings.load(file, System.getenv(), flags(), defaults);
    }

    private List<Flag> flags() {
        List<Flag> flags = new ArrayList<>();
        assignments.forEach(assignment -> flags.add(Flag.set(assignment)));
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            String key = option.longestName().substring("--".length());
            if (Key.exists(key)) {
                flags.add(Flag.named(key, String.valueOf(option.<Object>getValue())));
            }
        }
        return flags;
    }
}
