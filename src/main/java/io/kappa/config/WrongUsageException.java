package io.kappa.config;

import io.kappa.KappaException;

/** A mistake in a setting that came from the command line, which makes it wrong usage. */
public final class WrongUsageException extends KappaException {
    WrongUsageException(String message) {
        super(message);
    }
}
