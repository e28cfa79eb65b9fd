package io.kappa.cli;

import java.util.Objects;

/** Keeps the libraries' logs off the terminal, unless {@code KAPPA_LOG} names a level. */
final class Logging {
    private static final String PREFIX = "org.slf4j.simpleLogger.";

    private Logging() {}

    /** Must run before the first logger is made. */
    static void configure() {
        setUnlessGiven("defaultLogLevel", Objects.requireNonNullElse(System.getenv("KAPPA_LOG"), "off"));
        // These log whole FIX messages, passwords included. kappa logs each session itself, without them.
        setUnlessGiven("log.quickfix", "off");
        setUnlessGiven("log.org.apache.mina", "off");
        setUnlessGiven("showDateTime", "true");
        setUnlessGiven("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    }

    private static void setUnlessGiven(String setting, String value) {
        System.getProperties().putIfAbsent(PREFIX + setting, value);
    }
}
