package io.kappa.cli.files;

import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.results.FileResults;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "calibrate",
        description = "Fits sigma and tau to each symbol in tick files, with no broker.",
        footer = {
            "  kappa calibrate ticks.csv",
            "  kappa calibrate 2019/ --calendar sse --window all --report fit.html",
            "  kappa simulate | kappa calibrate - --json"
        })
public final class CalibrateCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Tick files, archives or folders; - is standard input.")
    private List<Path> files;

    @Mixin
    private FileResults.Options resultOptions;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    WindowOption window;

    @Mixin
    private TickFileOptions fileOptions;

    @Mixin
    private ActionsOption actions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() {
        Settings settings = settingsOptions.load();
        Overwrites.refuse(command, settings.files());
        FileResults results = new FileResults(resultOptions, files, settings, terminal);
        new DirectRun(fileOptions, actions, settings, terminal)
                .calibrate(files, settings::instrument, results, observation -> {});
        return results.show();
    }
}
