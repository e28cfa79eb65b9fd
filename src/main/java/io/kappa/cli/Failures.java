package io.kappa.cli;

import io.kappa.KappaException;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.config.WrongUsageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns exceptions into messages and exit codes. Only kappa's own bugs show a stack trace. */
final class Failures {
    private static final int FILE_TYPE_BITS = 0xF000;
    private static final int PIPE_TYPE = 0x1000;

    private Failures() {}

    static int wrongUsage(ParameterException mistake, String[] args) {
        CommandLine command = mistake.getCommandLine();
        PrintWriter err = command.getErr();
        if (args.length == 0) {
            command.usage(err);
            return ExitCode.USAGE;
        }
        err.println(mistake.getMessage());
        UnmatchedArgumentException.printSuggestions(mistake, err);
        return pointToHelp(command);
    }

    static int failed(Exception failure, CommandLine command, ParseResult unused) {
        command.getOut().flush();
        PrintWriter err = command.getErr();
        if (failure instanceof StopSignal.Stopped || StopSignal.hasCome()) {
            // Whatever the stop broke on its way out is no news to the user.
            return ExitCode.SOFTWARE;
        }
        if (failure instanceof UnusableArgumentException || failure instanceof WrongUsageException) {
            err.println(failure.getMessage() + (failure instanceof UnusableArgumentException ? "." : ""));
            return pointToHelp(command);
        }
        if (failure instanceof KappaException) {
            err.println(failure.getMessage());
        } else if (failure instanceof IOException io) {
            err.println(describe(io));
        } else if (failure instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
            err.println(describe(unchecked.getCause()));
        } else {
            err.println("This is a bug in kappa. Please report it with the lines below.");
            failure.printStackTrace(err);
        }
        return ExitCode.SOFTWARE;
    }

    /** A file that was cut short is a failure. A pipe's reader may leave early, as head does. */
    static int outputFailed(PrintWriter err) {
        if (writesToPipe()) {
            return ExitCode.OK;
        }
        err.println("Could not write all the output. Check the free disk space.");
        err.flush();
        return ExitCode.SOFTWARE;
    }

    private static boolean writesToPipe() {
        try {
            return ((int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE_BITS) == PIPE_TYPE;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    private static int pointToHelp(CommandLine command) {
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    private static String describe(IOException failure) {
        if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + ": there is no such file or folder. Check the path.";
        }
        if (failure instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied. Change its permissions, or choose another path.";
        }
        if (failure instanceof FileAlreadyExistsException taken) {
            return taken.getFile() + ": a file of this name is in the way. Choose another path.";
        }
        return "Could not read or write: " + failure.getMessage() + ". Check the path and the free disk space.";
    }
}
