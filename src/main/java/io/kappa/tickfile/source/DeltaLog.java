package io.kappa.tickfile.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kappa.KappaException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The log of a Delta Lake table. Rows that were deleted or rewritten stay in the table's folder, and only the log tells
 * them from the current ones. Reading every file of such a table would bring them back.
 */
final class DeltaLog {
    private static final Pattern COMMIT = Pattern.compile("(^|[/\\\\])_delta_log[/\\\\]\\d+\\.json$");

    private DeltaLog() {}

    static boolean isCommit(String path) {
        return COMMIT.matcher(path).find();
    }

    /** {@code isPresent} tells whether a file is still there, by its path within the table. The stream stays open. */
    static void requireNoStaleRows(String name, InputStream commit, Predicate<String> isPresent) {
        try (JsonParser json = new JsonFactory().createParser(commit).disable(JsonParser.Feature.AUTO_CLOSE_SOURCE)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.VALUE_STRING
                        && json.getParsingContext().pathAsPointer().toString().equals("/remove/path")
                        && isPresent.test(URLDecoder.decode(json.getText().replace("+", "%2B"), UTF_8))) {
                    throw new KappaException(name + ": this Delta table keeps files with rows that it has deleted or"
                            + " replaced. Export its current rows as plain Parquet.");
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new KappaException(
                    name + ": the log of this Delta table cannot be read. Export its current rows as plain Parquet.",
                    e);
        }
    }
}
