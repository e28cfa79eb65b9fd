package io.kappa.config;

/** How the values of the output topics are written. */
public enum OutputFormat {
    AVRO,
    JSON
}
