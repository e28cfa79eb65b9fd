package io.kappa.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.pipeline.Publication;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.streams.Topic;
import io.kappa.text.Json;
import io.kappa.tickfile.table.CsvOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A folder with one file for each output topic. */
final class OutputFiles implements Consumer<Publication>, AutoCloseable {
    enum Format {
        JSONL,
        CSV
    }

    private final List<Writer> files = new ArrayList<>();
    private final Map<Topic, IOConsumer<Publication>> writers = new EnumMap<>(Topic.class);
    private final List<CsvOutput> tables = new ArrayList<>();

    OutputFiles(Path folder, Format format) throws IOException {
        Files.createDirectories(folder);
        for (Topic topic : Topic.OUTPUTS) {
            Writer file = Files.newBufferedWriter(path(folder, topic, format));
            files.add(file);
            writers.put(
                    topic,
                    format == Format.CSV
                            ? table(file, new RecordComponents<>(topic.type()))
                            : output -> file.append(Json.write(output)).append('\n'));
        }
    }

    static List<Path> paths(Path folder, Format format) {
        return Topic.OUTPUTS.stream().map(topic -> path(folder, topic, format)).toList();
    }

    private static Path path(Path folder, Topic topic, Format format) {
        return folder.resolve(topic + "." + format.name().toLowerCase(Locale.ROOT));
    }

    /** A list, a map or a record stands in its cell as JSON. */
    private IOConsumer<Publication> table(Writer file, RecordComponents<?> fields) {
        CsvOutput csv = new CsvOutput(file).header(fields.names().toArray(String[]::new));
        tables.add(csv);
        List<Function<Object, @Nullable Object>> accessors =
                fields.names().stream().map(fields::accessor).toList();
        return output -> {
            for (Function<Object, @Nullable Object> accessor : accessors) {
                Object value = accessor.apply(output);
                if (value instanceof ByteBuffer bytes) {
                    csv.text(UTF_8.decode(Base64.getEncoder().encode(bytes.duplicate()))
                            .toString());
                } else {
                    csv.value(
                            value instanceof List || value instanceof Map || value instanceof Record
                                    ? Json.write(value)
                                    : value);
                }
            }
            csv.endRow();
        };
    }

    @Override
    public synchronized void accept(Publication output) {
        Uncheck.accept(Objects.requireNonNull(writers.get(Topic.of(output))), output);
    }

    @Override
    public synchronized void close() throws IOException {
        tables.forEach(CsvOutput::flush);
        IOUtils.close(files.toArray(Writer[]::new));
    }
}
