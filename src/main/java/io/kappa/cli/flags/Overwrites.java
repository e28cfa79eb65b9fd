package io.kappa.cli.flags;

import io.kappa.tickfile.source.InputFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Refuses a command that would write over one of its inputs, or write two outputs to one file. Every path on the
 * command line counts as an input, except those of {@code --out}, {@code --report} and {@code --record}, so a new flag is covered as soon
 * as it is declared.
 */
public final class Overwrites {
    private static final String OUT = "--out";
    private static final String REPORT = "--report";
    private static final String RECORD = "--record";
    private static final Set<String> OUTPUT_FLAGS = Set.of(OUT, REPORT, RECORD);
    private static final Path DASH = Path.of("-");

    /** Where a shell has redirected a stream, these lead to its file. Windows has neither, so nothing is found there. */
    private static final Path STANDARD_INPUT = Path.of("/dev/stdin");

    private static final Use STANDARD_OUTPUT = new Use(Path.of("/dev/stdout"), "standard output");

    /** As many as Linux follows. More mean a loop, which the write itself will report. */
    private static final int MAX_LINKS = 40;

    /** A file, and in words how the command comes to read or write it. */
    private record Use(Path path, String description) {}

    private Overwrites() {}

    /**
     * For a command whose {@code --out}, if it has one, is a file that takes the place of standard output.
     *
     * @param settingsFiles the configuration and calendar files that the command has read
     * @throws UnusableArgumentException if there is a clash
     */
    public static void refuse(CommandSpec command, List<Path> settingsFiles) {
        refuse(command, settingsFiles, List.of());
    }

    /** For a command that prints its results, and also writes these files into the folder of its {@code --out}. */
    public static void refuse(CommandSpec command, List<Path> settingsFiles, List<Path> filesInOutFolder) {
        refuse(command, settingsFiles, filesInOutFolder, List.of(), List.of());
    }

    /**
     * For a feed, whose source is no path on the command line, and whose recording has files beside that of {@code --record}.
     *
     * @param sources the file that the feed reads, if it reads one
     */
    public static void refuseForFeed(
            CommandSpec command, List<Path> settingsFiles, List<Path> sources, List<Path> besideRecording) {
        refuse(command, settingsFiles, List.of(), sources, besideRecording);
    }

    private static void refuse(
            CommandSpec command,
            List<Path> settingsFiles,
            List<Path> filesInOutFolder,
            List<Path> sources,
            List<Path> besideRecording) {
        try {
            List<Use> outputs = outputs(command, filesInOutFolder);
            for (Path file : besideRecording) {
                outputs.add(new Use(destination(file, MAX_LINKS), file + ", which " + RECORD + " writes,"));
            }
            refuseSharedFiles(outputs);
            outputs.removeIf(output -> !Files.isRegularFile(output.path()));
            if (!outputs.isEmpty()) {
                List<Use> inputs = inputs(command, settingsFiles);
                for (Path source : sources) {
                    addInput(inputs, source, "");
                }
                refuseInputs(outputs, inputs);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Use> outputs(CommandSpec command, List<Path> filesInOutFolder) throws IOException {
        List<Use> outputs = new ArrayList<>();
        boolean prints = true;
        for (ArgSpec argument : given(command)) {
            for (Path path : isOutput(argument) ? paths(argument) : List.<Path>of()) {
                // A file in the place of the output folder comes to no harm, and is reported as what it is.
                boolean blocksFolder =
                        flag(argument).equals(OUT) && !filesInOutFolder.isEmpty() && Files.isRegularFile(path);
                if (!blocksFolder) {
                    outputs.add(new Use(destination(path, MAX_LINKS), flag(argument) + " " + path));
                }
                prints &= !flag(argument).equals(OUT) || path.equals(DASH) || !filesInOutFolder.isEmpty();
            }
        }
        for (Path file : filesInOutFolder) {
            outputs.add(new Use(destination(file, MAX_LINKS), file + ", which " + OUT + " writes,"));
        }
        if (prints && Files.isRegularFile(STANDARD_OUTPUT.path())) {
            outputs.add(STANDARD_OUTPUT);
        }
        // A terminal, a pipe or /dev/null holds nothing that could be lost.
        outputs.removeIf(output -> Files.exists(output.path())
                && !Files.isRegularFile(output.path())
                && !Files.isDirectory(output.path()));
        return outputs;
    }

    private static List<Use> inputs(CommandSpec command, List<Path> settingsFiles) throws IOException {
        List<Use> inputs = new ArrayList<>();
        for (ArgSpec argument : given(command)) {
            String origin = argument.isOption() ? " of " + flag(argument) : "";
            for (Path path : isOutput(argument) ? List.<Path>of() : paths(argument)) {
                addInput(inputs, path, origin);
            }
        }
        settingsFiles.forEach(file -> inputs.add(new Use(file, file + ", from which settings or a calendar are read")));
        return inputs;
    }

    private static void addInput(List<Use> inputs, Path path, String origin) throws IOException {
        if (path.equals(DASH)) {
            inputs.add(new Use(STANDARD_INPUT, "the file on standard input"));
        } else if (Files.isDirectory(path)) {
            for (Path file : InputFiles.dataFilesIn(path)) {
                // The readers pass over an empty one, such as a shell has just made for the output.
                if (Files.size(file) > 0) {
                    inputs.add(new Use(file, file + ", in the input folder " + path + origin));
                }
            }
        } else {
            inputs.add(new Use(path, "the input " + path + origin));
        }
    }

    private static void refuseSharedFiles(List<Use> outputs) throws IOException {
        for (int i = 0; i < outputs.size(); i++) {
            for (Use other : outputs.subList(0, i)) {
                if (isSameFile(outputs.get(i), other)) {
                    throw new UnusableArgumentException(outputs.get(i).description() + " is the same file as "
                            + other.description().replaceFirst(",$", "")
                            + ", so one output would overwrite the other. Give each a name of its own");
                }
            }
        }
    }

    private static void refuseInputs(List<Use> outputs, List<Use> inputs) throws IOException {
        for (Use input : inputs) {
            for (Use output : outputs) {
                if (isSameFile(output, input)) {
                    boolean wasEmptied = output.equals(STANDARD_OUTPUT) && Files.size(input.path()) == 0;
                    throw new UnusableArgumentException(output.description() + " would overwrite "
                            + input.description() + ". Write the output somewhere else"
                            + (wasEmptied
                                    ? ", and restore the input: a shell's > empties it before kappa starts"
                                    : ""));
                }
            }
        }
    }

    /** The file system compares files that exist, which also finds hard links and names in another letter case. */
    private static boolean isSameFile(Use one, Use other) throws IOException {
        boolean bothExist = Files.exists(one.path()) && Files.exists(other.path());
        return bothExist
                ? Files.isSameFile(one.path(), other.path())
                : one.path().equals(other.path());
    }

    /** Where a write to this path would land, though the file, its folder or a link's target may not exist yet. */
    private static Path destination(Path path, int linksLeft) throws IOException {
        Path absolute = path.toAbsolutePath();
        Path folder = absolute.getParent();
        if (Files.isDirectory(absolute)) {
            return absolute.toRealPath();
        }
        if (folder == null || Files.exists(absolute)) {
            return absolute;
        }
        Path file =
                destination(folder, linksLeft).resolve(absolute.getFileName()).normalize();
        return Files.isSymbolicLink(file) && linksLeft > 0
                ? destination(file.resolveSibling(Files.readSymbolicLink(file)), linksLeft - 1)
                : file;
    }

    private static List<ArgSpec> given(CommandSpec command) {
        return command.commandLine().getParseResult().matchedArgs().stream()
                .distinct()
                .toList();
    }

    private static boolean isOutput(ArgSpec argument) {
        return OUTPUT_FLAGS.contains(flag(argument));
    }

    private static String flag(ArgSpec argument) {
        return argument instanceof OptionSpec option ? option.longestName() : "";
    }

    private static List<Path> paths(ArgSpec argument) {
        Object value = argument.getValue();
        Stream<?> values = value instanceof Collection<?> several ? several.stream() : Stream.ofNullable(value);
        return values.filter(Path.class::isInstance).map(Path.class::cast).toList();
    }
}
