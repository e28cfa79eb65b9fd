package io.kappa.config;

import java.util.Map;

/** The settings whose default differs under some command. Whatever the user gives beats them. */
public enum CommandDefaults {
    /** The live service's orders go to a real market, so no fill is assumed. */
    LIVE(Map.of(Key.ORDER_FILLS, "reported")),

    /** A book is marked on the surface, since daily chains give the fit nothing to learn from. */
    BOOK_BACKTEST(Map.of(Key.PRESET, "desk"));

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    final Map<Key<?>, String> values;

    CommandDefaults(Map<Key<?>, String> values) {
        this.values = values;
    }
}
