package io.kappa.config;

import io.kappa.config.Assignment.Source;
import java.nio.file.Path;

/** A setting from the command line. */
public final class Flag {
    private final Assignment assignment;

    private Flag(Assignment assignment) {
        this.assignment = assignment;
    }

    /** The flag that bears a key's name, as {@code --window 5} does. */
    public static Flag named(String key, String value) {
        return new Flag(new Assignment(Source.FLAG, "--" + key, Path.of(""), key, value));
    }

    /** The argument of {@code --set}. */
    public static Flag set(String keyAndValue) {
        return Assignment.split(Source.FLAG, "--set", Path.of(""), keyAndValue.strip())
                .filter(assignment -> keyAndValue.contains("="))
                .map(Flag::new)
                .orElseThrow(() -> new WrongUsageException("--set: write KEY=VALUE, as in --set lateness=10s."));
    }

    Assignment assignment() {
        return assignment;
    }
}
