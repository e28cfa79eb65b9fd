package io.kappa.pipeline.price;

import io.kappa.model.ContractPricer;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.forecast.Outlook;
import org.jspecify.annotations.Nullable;

/**
 * How one option is priced at one moment.
 *
 * @param source null while there is no sigma, when only payoffs can be valued
 * @param isFromSmile whether a sigma from the market is other options'
 * @param isFromOldQuotes whether that sigma is the last one that quotes implied, as none can be used now
 */
public record Pricing(
        ContractPricer pricer,
        Forecast.@Nullable Source source,
        boolean isFromSmile,
        boolean isFromOldQuotes,
        Outlook.Rates nextDay) {
    boolean isModelled() {
        return source != Forecast.Source.GIVEN && source != Forecast.Source.MARKET;
    }
}
