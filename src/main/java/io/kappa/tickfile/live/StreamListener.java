package io.kappa.tickfile.live;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.tickfile.ReadListener;
import org.jspecify.annotations.Nullable;

/** Takes what a {@link TickStream} makes of its rows, in their order. */
public interface StreamListener extends ReadListener {
    void tick(String symbol, long timeMicros, double price);

    /** {@code contract} is null where the row gives only an id. */
    void quote(String underlying, OptionQuote quote, @Nullable Contract contract);
}
