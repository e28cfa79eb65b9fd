package io.kappa.config;

/** Text that is not of the form asked for. It holds no part of that text, which may be a secret. */
public final class MalformedTextException extends IllegalArgumentException {
    private final String expected;

    /** @param expected words that complete "the value is not ...", with an example */
    public MalformedTextException(String expected) {
        super("the value is not " + expected);
        this.expected = expected;
    }

    public String expected() {
        return expected;
    }
}
