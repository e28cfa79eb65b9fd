package io.kappa.tickfile.contracts;

import io.kappa.model.ExerciseStyle;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An option as the quotes of one period name it.
 *
 * @param key under which its quotes are sorted in among the ticks
 * @param id what a new contract for it would be called
 * @param rootDigit the digit that a split has added to its root, or 0
 */
record QuotedSeries(
        int key,
        int period,
        String id,
        Naming naming,
        OptionSymbol option,
        int rootDigit,
        Instant expiry,
        @Nullable ExerciseStyle style) {
    enum Naming {
        /** An OSI symbol or a Lean file's name. */
        SYMBOL,
        TERMS,
        ROOT_AND_TERMS,
        /** The id may be the desk's own, which stays with a contract whatever its terms. */
        ID_AND_TERMS
    }

    /** Whether the two are different options even where their terms are equal, by their roots or by their vendor's ids. */
    boolean differsFrom(QuotedSeries other) {
        if (naming == Naming.ID_AND_TERMS && other.naming == Naming.ID_AND_TERMS) {
            return !id.equals(other.id);
        }
        return statesRoot(naming) && statesRoot(other.naming) && !option.root().equals(other.option.root());
    }

    static boolean statesRoot(Naming naming) {
        return naming == Naming.SYMBOL || naming == Naming.ROOT_AND_TERMS;
    }
}
