package io.kappa.config;

import java.util.Map;
import java.util.Optional;

/** Other defaults, chosen in one word. Being defaults, they yield to any setting that the user gives. */
enum Preset {
    NONE,
    DESK,
    PAPER;

    /** The key's default under this preset, as a user would write it. */
    Optional<String> defaultText(Key<?> key) {
        return Optional.ofNullable(changedDefaults().get(key)).or(key::defaultText);
    }

    private Map<Key<?>, String> changedDefaults() {
        return switch (this) {
            case NONE -> Map.of();
            case DESK ->
                Map.of(
                        Key.VOLATILITY,
                        "surface",
                        Key.HEDGING,
                        "book",
                        Key.TAILS,
                        "fat",
                        Key.WINDOW_FADE,
                        "true",
                        Key.SHARED_LATTICES,
                        "true");
            case PAPER -> Map.of(Key.VOLATILITY, "constant", Key.WEIGHTS, "relative");
        };
    }
}
