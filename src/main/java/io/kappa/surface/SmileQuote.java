package io.kappa.surface;

/**
 * The market for one strike, in this package's units.
 *
 * @param bid 0 if there is none
 */
public record SmileQuote(double strike, double bid, double ask) {
    public boolean holds(double price) {
        return price >= bid && price <= ask;
    }

    double mid() {
        return (bid + ask) / 2;
    }

    double halfSpread() {
        return (ask - bid) / 2;
    }
}
