package io.kappa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.cli.backtest.BacktestCommand;
import io.kappa.cli.files.CalibrateCommand;
import io.kappa.cli.files.ConvertCommand;
import io.kappa.cli.files.PaperCommand;
import io.kappa.cli.files.ScoreCommand;
import io.kappa.cli.files.SimulateCommand;
import io.kappa.cli.flags.Quantities;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.price.PriceCommand;
import io.kappa.cli.service.BrokerCommand;
import io.kappa.cli.service.DemoCommand;
import io.kappa.cli.service.FeedCommand;
import io.kappa.cli.service.PublishCommand;
import io.kappa.cli.service.ReplayCommand;
import io.kappa.cli.service.ResetCommand;
import io.kappa.cli.service.RunCommand;
import io.kappa.cli.service.TailCommand;
import io.kappa.cli.surface.SurfaceCommand;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

/** The entry point. Exit codes: 0 done, 1 bad input or a failure, 2 wrong usage. */
@Command(
        subcommands = {
            DemoCommand.class,
            CalibrateCommand.class,
            ScoreCommand.class,
            SurfaceCommand.class,
            ReplayCommand.class,
            RunCommand.class,
            BrokerCommand.class,
            PublishCommand.class,
            FeedCommand.class,
            TailCommand.class,
            ResetCommand.class,
            ConvertCommand.class,
            PriceCommand.class,
            BacktestCommand.class,
            SimulateCommand.class,
            PaperCommand.class
        })
public final class Kappa extends RootCommand {
    private Kappa() {}

    public static void main(String[] args) {
        // Libraries, too, then fold case and write numbers the same way everywhere. String.format is quickest in US.
        Locale.setDefault(Locale.US);
        Logging.configure();
        PrintWriter out = utf8(FileDescriptor.out);
        PrintWriter err = utf8(FileDescriptor.err);
        int exitCode = run(out, err, args);
        System.exit(exitCode == ExitCode.OK && out.checkError() ? Failures.outputFailed(err) : exitCode);
    }

    /** Runs one command, and returns its exit code. */
    static int run(PrintWriter out, PrintWriter err, String... args) {
        try {
            return commandLine(args).setOut(out).setErr(err).execute(args);
        } catch (OutOfMemoryError e) {
            err.println("kappa ran out of memory. Give it more, as with JAVA_OPTS=-Xmx4g.");
            return ExitCode.SOFTWARE;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static CommandLine commandLine(String[] args) {
        // Flags of these types have converters of their own, and picocli's are slow to load.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        // It would open every jar in search of Groovy.
        System.setProperty("picocli.disable.closures", "true");
        return TickFileOptions.withConverters(commandsFor(args))
                .registerConverter(Duration.class, Quantities::duration)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Failures::wrongUsage)
                .setExecutionExceptionHandler(Failures::failed);
    }

    /** Reading every command's flags is slow and loads Kafka, so a command that is named is the only one read. */
    private static CommandLine commandsFor(String[] args) {
        for (Class<?> command : Kappa.class.getAnnotation(Command.class).subcommands()) {
            if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
                return new CommandLine(new RootCommand()).addSubcommand(command);
            }
        }
        return CommandGroups.addTo(new CommandLine(new Kappa()));
    }

    /** The encoding is fixed, so that a symbol is written the same under every locale. */
    private static PrintWriter utf8(FileDescriptor stream) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), 1 << 16));
    }
}
