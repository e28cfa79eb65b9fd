package io.kappa.tickfile.source;

import io.kappa.KappaException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** The files behind the paths that a user gave: folders are walked in name order, and {@code -} is standard input. */
public final class InputFiles {
    public static final String STANDARD_INPUT = "standard input";

    /** A pipe has no size. */
    private record InputFile(Path path, boolean member, long size) {
        static final long PIPE = -1;
    }

    private final List<InputFile> files = new ArrayList<>();
    private final Set<Path> listed = new HashSet<>();

    /** A file that is named twice counts once. */
    public InputFiles(List<Path> paths) {
        for (Path path : paths) {
            try {
                add(path);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** The size of the files as they lie, or -1 if one of them is a pipe. */
    public long totalBytes() {
        boolean piped = files.stream().anyMatch(file -> file.size() == InputFile.PIPE);
        return piped ? -1 : files.stream().mapToLong(InputFile::size).sum();
    }

    /** Hands over each unpacked file in turn. A source is valid only during its call. */
    public void forEach(Consumer<Source> reader, LongConsumer bytesDone) {
        Unpacker unpacker = new Unpacker(reader);
        long bytesBefore = 0;
        for (InputFile file : files) {
            long start = bytesBefore;
            visit(file, unpacker, bytes -> bytesDone.accept(start + bytes));
            bytesBefore += Math.max(file.size(), 0);
        }
    }

    private void add(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            addFile(path, false);
            return;
        }
        List<Path> found = dataFilesIn(path);
        if (found.isEmpty()) {
            throw new KappaException(path + ": the folder holds no data files. Check the path.");
        }
        requireNoStaleRows(path);
        for (Path file : found) {
            addFile(file, true);
        }
    }

    /** The files that are read when this folder is given, at any depth. */
    public static List<Path> dataFilesIn(Path folder) throws IOException {
        try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return tree.filter(Files::isRegularFile)
                    .filter(file -> Unpacker.mayHoldData(folder.relativize(file).toString()))
                    .sorted()
                    .toList();
        }
    }

    private static void requireNoStaleRows(Path folder) throws IOException {
        try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            for (Path commit :
                    tree.filter(file -> DeltaLog.isCommit(file.toString())).toList()) {
                try (InputStream bytes = Files.newInputStream(commit)) {
                    DeltaLog.requireNoStaleRows(
                            commit.toString(), bytes, removed -> Files.exists(commit.resolveSibling("../" + removed)));
                }
            }
        }
    }

    private void addFile(Path path, boolean member) throws IOException {
        if (!isStandardInput(path) && Files.notExists(path)) {
            throw new KappaException(path + ": there is no such file or folder. Check the path.");
        }
        boolean regular = !isStandardInput(path) && Files.isRegularFile(path);
        if (listed.add(regular ? path.toRealPath() : path)) {
            files.add(new InputFile(path, member, regular ? Files.size(path) : InputFile.PIPE));
        }
    }

    private static void visit(InputFile file, Unpacker unpacker, LongConsumer bytesDone) {
        Path path = file.path();
        if (isStandardInput(path)) {
            unpacker.unpack(STANDARD_INPUT, false, counted(System.in, bytesDone));
        } else if (file.size() != InputFile.PIPE) {
            unpacker.unpack(new Source(
                    path.toString(),
                    file.member(),
                    lastTime -> {
                        InputStream bytes = Files.newInputStream(path);
                        return lastTime ? counted(bytes, bytesDone) : bytes;
                    },
                    path));
        } else {
            try (InputStream pipe = Files.newInputStream(path)) {
                unpacker.unpack(path.toString(), false, counted(pipe, bytesDone));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Whether the path is standard input, or a named pipe or a device. */
    public static boolean isPipe(Path path) {
        return isStandardInput(path) || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
    }

    private static boolean isStandardInput(Path path) {
        return path.toString().equals("-");
    }

    private static InputStream counted(InputStream bytes, LongConsumer bytesDone) {
        return new FilterInputStream(bytes) {
            private long total;

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                total += Math.max(count, 0);
                bytesDone.accept(total);
                return count;
            }
        };
    }
}
