package io.kappa.cli.service;

import io.kappa.pipeline.Publication;
import io.kappa.streams.Topic;
import io.kappa.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;

/** A folder with one JSON Lines file for each output topic. */
final class OutputFiles implements Consumer<Publication>, AutoCloseable {
    private final Map<Topic, Writer> writers = new EnumMap<>(Topic.class);

    OutputFiles(Path folder) throws IOException {
        Files.createDirectories(folder);
        for (Topic topic : Topic.OUTPUTS) {
            writers.put(topic, Files.newBufferedWriter(folder.resolve(topic + ".jsonl")));
        }
    }

    @Override
    public synchronized void accept(Publication output) {
        try {
            Objects.requireNonNull(writers.get(Topic.of(output)))
                    .append(Json.write(output))
                    .append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        IOUtils.close(writers.values().toArray(Writer[]::new));
    }
}
