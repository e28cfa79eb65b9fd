package io.kappa.testing;

import io.kappa.streams.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.avro.Schema;

/** The files in {@code schemas/}, read as the author of another client would read them. */
public final class SchemaFiles {
    private SchemaFiles() {}

    public static Schema of(Topic topic) {
        try {
            return new Schema.Parser().parse(Path.of("schemas", topic + ".avsc").toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
