package io.kappa.pipeline.book;

/** Why an instrument's prices are out of date. Each is stored as a bit, by its place here. */
public enum Staleness {
    SILENT("The feed has fallen silent in trading hours."),
    BAD_PRICES("The feed's prices are zero, negative or no numbers, and the model has no price at or below zero."),
    OLD_FIT("The latest returns cannot be fitted, so prices rest on an older fit. The feed may be frozen."),
    FAILED("kappa failed on this symbol, and left out an input. The rejects say which.");

    final String warning;

    Staleness(String warning) {
        this.warning = warning;
    }

    @SuppressWarnings("EnumOrdinal")
    int bit() {
        return 1 << ordinal();
    }
}
