package io.kappa.pipeline.quotes;

import io.kappa.pipeline.OptionQuote;
import org.jspecify.annotations.Nullable;

/**
 * What a quote's mid implies.
 *
 * @param perSqrtSecond NaN if there is a problem
 */
public record ImpliedSigma(double perSqrtSecond, OptionQuote.@Nullable Problem problem) {
    public boolean isUsable() {
        return problem == null;
    }
}
