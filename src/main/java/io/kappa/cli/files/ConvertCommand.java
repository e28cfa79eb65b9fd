package io.kappa.cli.files;

import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickCsv;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "convert",
        description =
                "Shows how tick files are read: time,symbol,price CSV in UTC and in time order, before any cleaning.",
        footer = {
            "  kappa convert trades.csv.gz | head",
            "  kappa convert --zone UTC --symbol EURUSD quotes/ > ticks.csv",
            "  kappa convert --columns time=1,price=4 --day-order day-first export.txt"
        })
public final class ConvertCommand implements Runnable {

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Tick files, archives or folders; - is standard input.")
    private List<Path> files;

    @Mixin
    private TickFileOptions tickFiles;

    @Mixin
    private SettingsOptions settingsOptions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        Settings settings = settingsOptions.load();
        Overwrites.refuse(command, settings.files());
        try (SortedTicks ticks = tickFiles.read(files, settings::calendar, terminal);
                Progress progress = terminal.progress("Writing", ticks.count())) {
            TickCsv csv = new TickCsv(terminal.out());
            ticks.forEach(csv, done -> {
                progress.update(done);
                csv.flush();
                if (terminal.out().checkError()) {
                    throw new CancellationException();
                }
            });
        } catch (CancellationException outputFailed) {
            // The entry point reports a failed output, unless a pipe's reader has merely left.
        }
    }
}
