package io.kappa.connect.fix;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DSYNC;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The recent executions, on disk. The counterparty never resends a message that the session has counted, so a fill is written
 * here first, and stays due until Kafka has it. It is then kept for a while longer, so that its resends and corrections are
 * known after a restart. Any thread may call it.
 */
final class FillJournal {
    private static final Duration MEMORY = Duration.ofDays(7);
    private static final Duration BETWEEN_REWRITES = Duration.ofDays(1);
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A line of the file. Without an execution, it says that Kafka has all up to its number. */
    record Line(long number, long writtenMicros, @Nullable Execution execution) {}

    private final Path file;
    private final Clock clock;
    private final List<Line> lines = new ArrayList<>();

    /** Under their own ids, and under those that they refer to. */
    private final Map<String, List<Execution>> byExecId = new HashMap<>();

    private long lastNumber;
    private long deliveredNumber;
    private long rewrittenMicros;

    FillJournal(Path file, Clock clock) {
        this.file = file;
        this.clock = clock;
        try {
            if (Files.exists(file)) {
                load();
                rewrite();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void load() throws IOException {
        String[] texts = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).split("\n", -1);
        // What follows the last line end was cut off by a crash. Its message was not counted, so it will be resent.
        for (int i = 0; i < texts.length - 1; i++) {
            try {
                Line line = JSON.readValue(texts[i], Line.class);
                lastNumber = Math.max(lastNumber, line.number());
                if (line.execution() == null) {
                    deliveredNumber = Math.max(deliveredNumber, line.number());
                } else {
                    lines.add(line);
                }
            } catch (JsonProcessingException e) {
                throw new KappaException(
                        file + ":" + (i + 1) + ": this line of the journal of fills is damaged."
                                + " Check that the desk has its fill, delete the line, and run again.",
                        e);
            }
        }
    }

    /** Forgets what is old and delivered. */
    private void rewrite() throws IOException {
        rewrittenMicros = nowMicros();
        lines.removeIf(
                line -> line.number() <= deliveredNumber && line.writtenMicros() < rewrittenMicros - Micros.of(MEMORY));
        byExecId.clear();
        lines.forEach(this::index);
        StringBuilder text = new StringBuilder(textOf(new Line(deliveredNumber, rewrittenMicros, null)));
        for (Line line : lines) {
            text.append(textOf(line));
        }
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.deleteIfExists(draft);
        Files.writeString(draft, text, CREATE, APPEND, DSYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private void index(Line line) {
        Execution execution = Objects.requireNonNull(line.execution());
        Stream.of(execution.execId(), execution.execRefId())
                .filter(id -> !id.isEmpty())
                .distinct()
                .forEach(id -> byExecId.computeIfAbsent(id, unused -> new ArrayList<>())
                        .add(execution));
    }

    /** The executions that have this id or refer to it, the oldest first. */
    synchronized List<Execution> mentioning(String execId) {
        return List.copyOf(byExecId.getOrDefault(execId, List.of()));
    }

    /** Returns once it is on the disk. */
    synchronized Line add(Execution execution) {
        Line line = new Line(lastNumber + 1, nowMicros(), execution);
        try {
            if (line.writtenMicros() - rewrittenMicros > Micros.of(BETWEEN_REWRITES)) {
                rewrite();
            }
            Files.writeString(file, textOf(line), CREATE, APPEND, DSYNC);
        } catch (IOException e) {
            throw failure(e);
        }
        lastNumber++;
        lines.add(line);
        index(line);
        return line;
    }

    /** Kafka has this line, and all before it. If the mark is lost in a crash, the fills are sent again, which does no harm. */
    synchronized void markDelivered(Line line) {
        deliveredNumber = line.number();
        try {
            Files.writeString(file, textOf(new Line(deliveredNumber, nowMicros(), null)), CREATE, APPEND);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    synchronized List<Line> undelivered() {
        return lines.stream().filter(line -> line.number() > deliveredNumber).toList();
    }

    private static String textOf(Line line) throws JsonProcessingException {
        return JSON.writeValueAsString(line) + "\n";
    }

    private long nowMicros() {
        return Micros.of(clock.instant());
    }

    private KappaException failure(IOException cause) {
        return new KappaException(
                file + ": the journal of fills cannot be kept (" + cause + "). Check the disk, and this user's rights.",
                cause);
    }
}
