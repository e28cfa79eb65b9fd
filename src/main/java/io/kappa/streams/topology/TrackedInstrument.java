package io.kappa.streams.topology;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.codec.SymbolInput;
import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.StringUtils;

/**
 * An instrument's engine on the heap, with what its partition notes about it. Times are the wall clock's.
 *
 * <p>A <em>load of history</em> is a set of past ticks that is sent to warm a symbol up. It runs as an instrument of
 * its own, and the live one takes over what it has learnt when it ends.
 */
final class TrackedInstrument {
    /** Joins a symbol and the id of its history. No symbol holds a control character. */
    private static final char HISTORY_MARK = '\u0001';

    /** What it is stored under: its symbol, with the id of the load added if it is history. */
    final String name;

    final String symbol;
    final byte[] symbolBytes;
    final InstrumentSettings settings;
    Engine engine;

    /**
     * Whether its last step failed. Work by the wall clock then skips it, as that would fail again many times a second.
     */
    boolean hasFailed;

    FitSummary fit = FitSummary.NONE;

    /** {@link #fit} as it was last stored. */
    FitSummary storedFit = FitSummary.NONE;

    long lastInputMillis;

    /** {@link #lastInputMillis} as it was last stored, which is done only now and then. */
    long storedLastInputMillis;

    /** When it last accepted a tick, or else when this worker took it over. */
    long lastAcceptedTickMillis;

    /** Whether it has had input since the partition's last report. */
    boolean isActive;

    TrackedInstrument(String name, InstrumentSettings settings, Engine engine, long nowMillis) {
        this.name = name;
        this.symbol = symbolOf(name);
        this.symbolBytes = symbol.getBytes(StandardCharsets.UTF_8);
        this.settings = settings;
        this.engine = engine;

        this.lastInputMillis = nowMillis;
        this.storedLastInputMillis = nowMillis;
        this.lastAcceptedTickMillis = nowMillis;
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
