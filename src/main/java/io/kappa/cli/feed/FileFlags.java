package io.kappa.cli.feed;

import io.kappa.KappaException;
import io.kappa.cli.flags.ChainOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.connect.LiveSource;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.file.Bookmark;
import io.kappa.connect.file.FileSource;
import io.kappa.connect.file.PipeSource;
import io.kappa.tickfile.BarTime;
import io.kappa.tickfile.live.StreamSettings;
import io.kappa.tickfile.source.InputFiles;
import java.io.File;
import java.io.FileInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of a feed from a pipe or a growing file, as a picocli mixin. */
@Command
public final class FileFlags {
    @Option(
            names = "--from",
            paramLabel = "PLACE",
            description =
                    "Where to begin: start or end. Default: where the feed stopped before, or else a file's start.")
    private FileSource.@Nullable Start start;

    @Mixin
    private TickFileOptions rows;

    @Mixin
    private ChainOptions chain;

    @Mixin
    private ChainOptions.Carry carry;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** {@code resumes} is false where the broker starts empty, so that no place is read or kept. */
    public LiveSource open(String source, SourceRequest request, boolean resumes) {
        if (rows.settings().barTime() == BarTime.START) {
            UnusedFlags.refuse(
                    command, "with a feed, which sends each bar's close at the time in its row", "--bar-time");
        }
        Path path = source.equals("-") ? null : existing(source);
        if (path != null && Files.isRegularFile(path)) {
            return new FileSource(
                    path,
                    settings(source, true, request),
                    request.symbols(),
                    start,
                    resumes ? bookmark(path, request) : null);
        }
        UnusedFlags.refuse(command, "with a pipe", "--from");
        return path == null
                ? new PipeSource(
                        () -> CloseShieldInputStream.wrap(System.in),
                        settings(InputFiles.STANDARD_INPUT, false, request),
                        request.symbols())
                : new PipeSource(
                        () -> new FileInputStream(source),
                        // A shell's <(...) is named by a number.
                        settings(source, !path.startsWith("/dev") && !path.startsWith("/proc"), request),
                        request.symbols());
    }

    /** The file that a source of this name reads, as {@link Overwrites} takes it. Empty if there is none. */
    public static List<Path> filesOf(String source) {
        return source.equals("-") || new File(source).isFile() ? List.of(Path.of(source)) : List.of();
    }

    private static Path existing(String source) {
        File file = new File(source);
        if (!file.exists()) {
            throw new KappaException(source + ": there is no such file, and no venue of that name. The venues are"
                    + " coinbase, binance, alpaca, polygon and deribit.");
        }
        if (file.isDirectory()) {
            throw new KappaException(source + ": a folder cannot be followed. Name one file, or send the folder with"
                    + " kappa publish.");
        }
        if (!file.canRead()) {
            throw new KappaException(source + ": the file cannot be read. Check that you may read it.");
        }
        return file.toPath();
    }

    private StreamSettings settings(String name, boolean isNamedByUser, SourceRequest request) {
        List<String> symbols = request.symbols();
        return new StreamSettings(
                name,
                isNamedByUser,
                rows.settings(
                        !isNamedByUser && symbols.size() == 1 ? symbols.get(0) : null,
                        request.prices() == null ? null : request.prices() == SourceRequest.Prices.QUOTES),
                chain.hints(new ChainOptions.Snapshot(), carry.rate(), carry.dividendYield()),
                request.settings()::instrument);
    }

    /** Feeds that keep other symbols of one file have each a place of their own. */
    private static Bookmark bookmark(Path path, SourceRequest request) {
        Settings settings = request.settings();
        String owner = String.join(
                "\n",
                "file=" + path.toAbsolutePath().normalize(),
                "bootstrap=" + settings.get(Key.BOOTSTRAP),
                "prefix=" + settings.get(Key.PREFIX),
                "symbols=" + String.join(",", new TreeSet<>(request.symbols())));
        Path folder = settings.find(Key.STATE_DIR).orElseGet(FileFlags::usersStateFolder);
        return new Bookmark(folder.resolve("feeds"), owner, request.notes());
    }

    /** As the XDG Base Directory Specification has it. */
    private static Path usersStateFolder() {
        String stated = System.getenv("XDG_STATE_HOME");
        return stated == null || stated.isEmpty()
                ? Path.of(System.getProperty("user.home"), ".local", "state", "kappa")
                : Path.of(stated, "kappa");
    }
}
