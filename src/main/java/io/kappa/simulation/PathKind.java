package io.kappa.simulation;

/** How a simulated backtest draws its paths, and what the market and the seller know of the velocity. */
public enum PathKind {
    PROJECTED("projected", "paths of the paper's one-dimensional process, with options quoted at the OU price"),
    KNOWN_VELOCITY("known-velocity", "correlated paths, with options quoted at the price given the velocity"),
    HIDDEN_VELOCITY("hidden-velocity", "correlated paths, with options quoted at the OU price"),
    FILTERED_VELOCITY(
            "filtered-velocity",
            "correlated paths, quoted given the velocity, and hedged with one filtered from the prices"),
    IGNORED_VELOCITY("ignored-velocity", "correlated paths, quoted given the velocity, and hedged by the OU formula");

    private final String label;
    private final String description;

    PathKind(String label, String description) {
        this.label = label;
        this.description = description;
    }

    public String label() {
        return label;
    }

    public String description() {
        return description;
    }
}
