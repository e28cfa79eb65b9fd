package io.kappa.pipeline.hedge;

import io.kappa.model.PsiHedge;
import org.jspecify.annotations.Nullable;

/**
 * How a contract's hedge stands now, whether or not that is worth a signal.
 *
 * @param targetQuantity what the signals so far hold
 * @param listedId null unless the instrument has a quote
 * @param nextTradeQuantity that of the signal just sent, or else what would restore the hedge now; null where none can
 * @param nextTradeCost in money: at the ask for a purchase, and negative and at the bid for a sale. Null unless the
 *     instrument's quote can be traded on.
 */
public record HedgeStatus(
        HedgeInstrument instrument,
        PsiHedge hedge,
        PsiHedge givenVelocity,
        double targetQuantity,
        @Nullable String listedId,
        @Nullable Double nextTradeQuantity,
        @Nullable Double nextTradeCost) {}
