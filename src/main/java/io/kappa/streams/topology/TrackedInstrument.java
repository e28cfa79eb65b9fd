package io.kappa.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.engine.Engine;
import java.util.function.Consumer;

/** An instrument on the heap, with what its partition notes about it. Times are the wall clock's. */
final class TrackedInstrument {
    final String symbol;
    final byte[] symbolBytes;
    final InstrumentSettings settings;
    final Engine engine;
    long heardMillis;

    /** {@link #heardMillis} as it was last stored, which is done only now and then. */
    long storedHeardMillis;

    /** Whether it has had input since the partition's last report. */
    boolean isActive;

    TrackedInstrument(String symbol, InstrumentSettings settings, Consumer<Publication> outputs, long heardMillis) {
        this.symbol = symbol;
        this.symbolBytes = symbol.getBytes(UTF_8);
        this.settings = settings;
        this.engine = new Engine(symbol, settings, outputs);
        this.heardMillis = heardMillis;
        this.storedHeardMillis = heardMillis;
    }
}
