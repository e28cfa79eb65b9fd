package io.kappa.tickfile.live;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.QuoteHints;
import java.util.function.Function;

/**
 * How a stream is to be read.
 *
 * @param name what messages call it
 * @param isNamedByUser whether that name may give the symbol of rows that have none, as a file's does
 */
public record StreamSettings(
        String name,
        boolean isNamedByUser,
        TickFileSettings ticks,
        QuoteHints quotes,
        Function<String, InstrumentSettings> instruments) {}
