package io.kappa.connect.socket;

import io.kappa.connect.json.Mapping;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that describes one WebSocket.
 *
 * @param symbols those that prices are expected of, by kappa's names
 * @param silence how long it may go without a message, whatever pings it answers; null where it has no heartbeats
 */
public record Endpoint(
        Address address,
        Dialogue dialogue,
        List<Mapping> mappings,
        List<String> symbols,
        @Nullable Duration silence) {
    public Endpoint withSilence(Duration limit) {
        return new Endpoint(address, dialogue, mappings, symbols, limit);
    }
}
