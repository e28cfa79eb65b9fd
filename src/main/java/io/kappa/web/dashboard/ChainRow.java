package io.kappa.web.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.kappa.pipeline.BookEntry;
import io.kappa.web.summary.PriceSource;
import java.util.Objects;

/**
 * A contract's book entry, with all that is held of it.
 *
 * @param held the position plus the fills
 * @param heldValue that times the multiplier and the price
 * @param sigmaFrom the source of its sigma, in a word
 */
record ChainRow(@JsonUnwrapped BookEntry entry, double held, double heldValue, String sigmaFrom) {

    /** The entry must have a price. */
    static ChainRow of(BookEntry entry, double filled) {
        double held = entry.position() + filled;
        double value = held == 0 ? 0 : held * entry.multiplier() * Objects.requireNonNull(entry.price());
        return new ChainRow(entry, held, value, PriceSource.labelOf(entry));
    }
}
