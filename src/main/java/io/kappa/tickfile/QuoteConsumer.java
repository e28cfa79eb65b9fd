package io.kappa.tickfile;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import org.jspecify.annotations.Nullable;

/** Takes the option quotes of a stream one by one. */
@FunctionalInterface
public interface QuoteConsumer {
    /** {@code contract} is null where the row gives only an id. */
    void accept(String underlying, OptionQuote quote, @Nullable Contract contract);
}
