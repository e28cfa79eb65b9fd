package io.kappa.pipeline.portfolio;

/**
 * Something that the book's hedge can buy or sell now: a quoted option, or the underlying. Two are equal only if they are the
 * same object.
 */
final class Tradable {
    /** A contract's id, or {@link Ledger#SHARES}. */
    final String account;

    final double held;
    final RiskModel.Shocks shocks;
    final double bid;
    final double ask;

    /** Half the spread of one lot, in money. */
    final double halfSpread;

    /** What one lot counts as costing, which is more for one that will have to be rolled. */
    final double cost;

    Tradable(
            String account,
            double held,
            RiskModel.Shocks shocks,
            double bid,
            double ask,
            double multiplier,
            double rolls) {
        this.account = account;
        this.held = held;
        this.shocks = shocks;
        this.bid = bid;
        this.ask = ask;
        halfSpread = multiplier * (ask - bid) / 2;
        cost = halfSpread * (1 + rolls);
    }

    double deltaRisk() {
        return shocks.gains()[0];
    }
}
