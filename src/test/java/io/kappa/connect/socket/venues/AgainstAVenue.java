package io.kappa.connect.socket.venues;

import io.kappa.config.Settings;
import io.kappa.connect.LiveSource;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.SourceRequest.Prices;
import io.kappa.connect.socket.Address;
import io.kappa.connect.socket.Variables;
import io.kappa.testing.LoopbackSocket;
import io.kappa.testing.SourceRun;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** For tests that point a venue's description at a server on loopback. */
abstract class AgainstAVenue {
    static final Map<String, String> KEYS = Map.of(
            "APCA_API_KEY_ID", "sesame-id", "APCA_API_SECRET_KEY", "sesame-secret", "POLYGON_API_KEY", "sesame-key");

    Settings settings = Settings.of();
    Prices prices;

    LoopbackSocket server;
    SourceRun run;

    @AfterEach
    void stop() {
        Optional.ofNullable(run).ifPresent(SourceRun::close);
        Optional.ofNullable(server).ifPresent(LoopbackSocket::close);
    }

    LiveSource connect(KnownVenue venue, String... symbols) {
        Variables variables = new Variables(KEYS, new Secrets());
        LiveSource source = venue.source(
                new SourceRequest(List.of(symbols), prices, settings, note -> {}),
                Address.parse(server.url(), variables.secrets()),
                variables,
                null);
        run = new SourceRun(source);
        return source;
    }

    /** Plays frames that are written with single quotes. */
    void play(String... frames) {
        server = LoopbackSocket.playing(
                Stream.of(frames).map(LoopbackSocket::json).toList());
    }

    /** The server's messages from kappa, with single quotes. */
    List<String> awaitRequests(int count) {
        run.until(() -> server.received.size() >= count);
        return server.received.stream().map(text -> text.replace('"', '\'')).toList();
    }
}
