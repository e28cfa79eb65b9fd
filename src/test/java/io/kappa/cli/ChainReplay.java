package io.kappa.cli;

import static io.kappa.cli.DirectReplay.succeed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A direct replay at the market's volatility unless the flags name another: what it said, and each contract's last entry in the book. */
record ChainReplay(String said, Map<String, JsonNode> book, List<JsonNode> prices) {
    /** {@code flags} are parted by spaces. */
    static ChainReplay of(Path out, String flags, Object... files) throws IOException {
        List<Object> args = new ArrayList<>(List.of("replay"));
        args.addAll(List.of(files));
        args.addAll(List.of("--direct", "--starting-sigma=20%", "--out", out));
        args.addAll(flags.contains("--volatility") ? List.of() : List.of("--volatility=market"));
        args.addAll(flags.isEmpty() ? List.of() : List.of(flags.split(" ", -1)));
        String said = succeed(args.toArray()).err();
        Map<String, JsonNode> book = new TreeMap<>();
        JsonLines.parse(Files.readString(out.resolve("book.jsonl")))
                .forEach(entry -> book.put(entry.get("contractId").asText(), entry));
        return new ChainReplay(said, book, JsonLines.parse(Files.readString(out.resolve("prices.jsonl"))));
    }

    String text(String contractId, String field) {
        return Objects.requireNonNull(book.get(contractId), contractId)
                .get(field)
                .asText();
    }

    double number(String contractId, String field) {
        return Double.parseDouble(text(contractId, field));
    }
}
