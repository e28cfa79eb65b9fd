package io.kappa.cli.flags;

/**
 * A flag or a cell that cannot be used. The message names it, and has no final full stop. One that leaves a command
 * counts as wrong usage.
 */
public final class UnusableArgumentException extends IllegalArgumentException {
    public UnusableArgumentException(String message) {
        super(message);
    }
}
