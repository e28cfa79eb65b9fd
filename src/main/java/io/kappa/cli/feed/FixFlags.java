package io.kappa.cli.feed;

import io.kappa.KappaException;
import io.kappa.connect.LiveSource;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.fix.FixSource;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags of a feed from a FIX session, as a picocli mixin. */
@Command
public final class FixFlags {
    @Option(
            names = "--accounts",
            paramLabel = "LIST",
            split = ",",
            description = "Keep only the FIX fills of these accounts (tag 1). Default: all.")
    private List<String> accounts = List.of();

    public LiveSource open(String sessionFile, SourceRequest request) {
        if (sessionFile.isBlank()) {
            throw new KappaException("fix: names no session file. Write it as fix:session.cfg.");
        }
        return new FixSource(
                Path.of(sessionFile),
                System.getenv(),
                accounts.stream().map(String::strip).collect(Collectors.toSet()),
                request);
    }
}
