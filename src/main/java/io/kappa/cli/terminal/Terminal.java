package io.kappa.cli.terminal;

import io.kappa.web.page.Page;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A command's way to its user, as a picocli mixin. */
@Command
public final class Terminal {
    private static final String ERASE_LINE = "\r\033[K";

    private static final int MOST_NOTES_IN_A_REPORT = 100;

    private final List<String> notes = new ArrayList<>();
    private long notesWritten;
    private volatile boolean hasStatus;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** Standard output, for results. It is buffered, and flushed when the command ends. */
    public PrintWriter out() {
        return command.commandLine().getOut();
    }

    /** Writes one line to standard error at once. */
    public void note(String message) {
        PrintWriter err = command.commandLine().getErr();
        err.println(hasStatus ? ERASE_LINE + message : message);
        err.flush();
        remember(message);
    }

    /** Keeps the first notes and the last, as a run sums up at its end. */
    private synchronized void remember(String note) {
        notesWritten++;
        notes.add(note);
        if (notes.size() > MOST_NOTES_IN_A_REPORT) {
            notes.remove(MOST_NOTES_IN_A_REPORT / 2);
        }
    }

    /** Writes a report with the notes so far, as whoever is sent the file has not seen the terminal. */
    public synchronized void write(Page report, Path file) {
        report.withNotes(notes, notesWritten - notes.size()).write(file);
        note("Wrote " + file + ".");
    }

    /** Writes over the last line of a terminal, until the next note or status takes its place. A log gets nothing. */
    public void status(String text) {
        if (Progress.ON_TERMINAL) {
            hasStatus = true;
            PrintWriter err = command.commandLine().getErr();
            // A line that wrapped could not be erased.
            err.print(ERASE_LINE + "\033[?7l" + text + "\033[?7h");
            err.flush();
        }
    }

    /** Starts a progress bar on standard error. It shows only on a terminal, and only once the work proves long. */
    public Progress progress(String task, long total) {
        return new Progress(task, total);
    }

    /** An exception that ends the command with exit code 2. */
    public ParameterException wrongUsage(String message) {
        return new ParameterException(command.commandLine(), message);
    }
}
