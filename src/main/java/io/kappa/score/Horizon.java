package io.kappa.score;

/** The expiries that are scored. */
public enum Horizon {
    THIRTY_MINUTES("30 minutes", 0),
    CLOSE("To the close", 0),
    NEXT_CLOSE("Next close", 1),
    FIFTH_CLOSE("Fifth close", 5);

    private final String label;
    private final int sessionsAhead;

    Horizon(String label, int sessionsAhead) {
        this.label = label;
        this.sessionsAhead = sessionsAhead;
    }

    public String label() {
        return label;
    }

    int sessionsAhead() {
        return sessionsAhead;
    }
}
