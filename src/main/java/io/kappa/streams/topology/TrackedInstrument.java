package io.kappa.streams.topology;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.codec.SymbolInput;
import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.StringUtils;

/**
 * An instrument on the heap, with what its partition notes about it. Times are the wall clock's. A load of history is
 * an instrument of its own until it ends.
 */
final class TrackedInstrument {
    /** Joins a symbol and the id of its history. No symbol holds a control character. */
    private static final char HISTORY_MARK = '\u0001';

    /** What it is stored under. */
    final String name;

    final String symbol;
    final byte[] symbolBytes;
    final InstrumentSettings settings;
    Engine engine;

    /** Whether its last step failed. The wall clock then leaves it alone, or would fail on it many times a second. */
    boolean hasFailed;

    long heardMillis;

    /** {@link #heardMillis} as it was last stored, which is done only now and then. */
    long storedHeardMillis;

    /** When its spot last moved on, or else when this worker took it over. */
    long tickedMillis;

    /** Whether it has had input since the partition's last report. */
    boolean isActive;

    TrackedInstrument(String name, InstrumentSettings settings, Engine engine, long nowMillis) {
        this.name = name;
        this.symbol = symbolOf(name);
        this.symbolBytes = symbol.getBytes(StandardCharsets.UTF_8);
        this.settings = settings;
        this.engine = engine;

        this.heardMillis = nowMillis;
        this.storedHeardMillis = nowMillis;
        this.tickedMillis = nowMillis;
    }

    static String nameOf(SymbolInput input) {
        return input.historyId() == null ? input.symbol() : input.symbol() + HISTORY_MARK + input.historyId();
    }

    static String symbolOf(String name) {
        return StringUtils.substringBefore(name, HISTORY_MARK);
    }

    boolean isHistory() {
        return name.length() > symbol.length();
    }
}
