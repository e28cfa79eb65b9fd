package io.kappa.cli.feed;

import io.kappa.connect.LiveSource;
import io.kappa.connect.SourceRequest;
import picocli.CommandLine.Command;

/** The flags of a feed from a FIX session, as a picocli mixin. */
@Command
public final class FixFlags {
    public LiveSource open(String source, SourceRequest request) {
        throw new UnsupportedOperationException(source + request);
    }
}
