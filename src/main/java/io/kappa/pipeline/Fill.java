package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A trade that the desk has done. One with a known id replaces the earlier one, so a repeat changes nothing, and a quantity
 * of 0 busts it. Each part of a partly filled order needs an id of its own. A fill never moves the instrument's time on.
 *
 * @param contractId null for a trade in the underlying
 * @param quantity options, or units of the underlying, as they traded at that time; negative when sold
 * @param price in money for one unit of the underlying, as a quote is, and so without the multiplier
 * @param fee in money for the whole fill; negative for a rebate
 */
public record Fill(String id, @Nullable String contractId, long timeMicros, double quantity, double price, double fee)
        implements Incoming {
    private static final double MAX_MONEY = 1e15;

    public Fill {
        Checks.requireName("id", id);
        if (contractId != null) {
            Checks.requireName("contractId", contractId);
        }
        Checks.requireTime("time", Micros.toInstant(timeMicros));
        Checks.requireBetween(
                "quantity", quantity, -Contract.MAX_POSITION, Contract.MAX_POSITION, "bought, or negative if sold");
        Checks.requireBetween("price", price, 0, MAX_MONEY, "money for one unit");
        Checks.requireBetween("fee", fee, -MAX_MONEY, MAX_MONEY, "money");
    }
}
