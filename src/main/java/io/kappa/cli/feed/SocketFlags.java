package io.kappa.cli.feed;

import io.kappa.connect.LiveSource;
import io.kappa.connect.SourceRequest;
import picocli.CommandLine.Command;

/** The flags of a feed from a WebSocket or a venue, as a picocli mixin. */
@Command
public final class SocketFlags {
    /** Whether this names a venue, or is a WebSocket's address. */
    public static boolean accepts(String source) {
        return source.matches("(?i)wss?://.*");
    }

    public LiveSource open(String source, SourceRequest request) {
        throw new UnsupportedOperationException(source + request);
    }
}
