package io.kappa.simulation.book;

/** The ways of holding a book that a backtest compares. */
public enum BookStrategy {
    NONE("no hedge"),
    /** Whole shares against the engine's deltas. */
    DELTA("delta"),
    /** The engine's signals for each contract, in fractions of a lot and without netting. */
    PSI("psi for each contract"),
    /** The engine's orders. */
    BOOK("the book's hedge"),
    /** A yardstick and no hedge: it leaves no risk, because it leaves no book. */
    CLOSE("closing the book");

    private final String label;

    BookStrategy(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
