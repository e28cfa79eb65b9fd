package io.kappa.tickfile.contracts;

import io.kappa.pipeline.OptionQuote;
import java.util.List;

/**
 * One underlying's option quotes and its price, all taken to stand at one time.
 *
 * @param quotes one for each contract
 * @param quotesLeftOut how many quotes of other times the files have
 */
public record ChainSnapshot(
        String underlying, long timeMicros, double spot, List<OptionQuote> quotes, long quotesLeftOut) {}
