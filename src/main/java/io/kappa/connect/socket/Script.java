package io.kappa.connect.socket;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kappa.KappaException;
import io.kappa.connect.Secrets;
import io.kappa.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The dialogue with a server that kappa knows nothing of: the user's messages, sent in their order at each connect. */
public final class Script implements Dialogue {
    public static final Script NONE = new Script(List.of());

    /** Gives a login time to take effect, and keeps within the usual limits on a client's rate. */
    private static final Duration PAUSE = Duration.ofMillis(250);

    private static final Pattern KEY_NAME = Pattern.compile("(?i)key|secret|token|pass|auth|sign|credential");
    private static final Pattern PASSING_TROUBLE = Pattern.compile("(?i)too many|rate|slow|time.?out|again");

    /** A breach of policy, the registered codes for "unauthorized" and "forbidden", and the usual private ones. */
    private static final Set<Integer> REFUSALS = Set.of(1008, 3000, 3003, 4001, 4003, 4401, 4403);

    private final List<String> messages;

    private Script(List<String> messages) {
        this.messages = messages;
    }

    /** Reads a file of JSON messages, each on as many lines as it likes. In any other file, each line is a message. */
    public static Script read(Path file, Variables variables) {
        String text = String.join("\n", TextFile.lines(file, "file of messages"));
        if (text.isBlank()) {
            throw new KappaException(file + " is empty. Write into it the messages that subscribe.");
        }
        if (text.matches("(?s)\\s*[{\\[].*")) {
            return new Script(
                    splitJson(variables.fillIn(text, file.toString(), Secrets::inJson), file, variables.secrets()));
        }
        return new Script(text.lines()
                .filter(line -> !line.isBlank())
                .map(line -> variables.fillIn(line, file.toString(), value -> value))
                .toList());
    }

    private static List<String> splitJson(String text, Path file, Secrets secrets) {
        List<String> messages = new ArrayList<>();
        int start = 0;
        try (JsonParser parser = new JsonFactory().createParser(text.toCharArray())) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.VALUE_STRING && namesAKey(Objects.toString(parser.currentName(), ""))) {
                    secrets.add(parser.getText());
                } else if (token.isStructEnd() && parser.getParsingContext().inRoot()) {
                    int end = (int) parser.currentLocation().getCharOffset();
                    messages.add(text.substring(start, end).strip());
                    start = end;
                }
            }
        } catch (IOException e) {
            // The parser's message may quote a key.
            throw new KappaException(file + ": message " + (messages.size() + 1)
                    + " is not valid JSON. Check its quotes, commas and brackets, then run again.");
        }
        return messages;
    }

    /** Whether a field or a parameter of this name is likely to hold a key. */
    static boolean namesAKey(String name) {
        return KEY_NAME.matcher(name).find();
    }

    @Override
    public void opened(Line line) {
        sendFrom(0, line);
    }

    private void sendFrom(int index, Line line) {
        if (index < messages.size()) {
            line.send(messages.get(index));
        }
        if (index + 1 < messages.size()) {
            line.after(PAUSE, () -> sendFrom(index + 1, line));
        } else {
            line.ready();
        }
    }

    @Override
    public void closed(int code, String reason, Line line) {
        if (REFUSALS.contains(code)
                && !line.hasWorked()
                && !PASSING_TROUBLE.matcher(reason).find()) {
            line.refuse(
                    "the login or the subscription",
                    ("code " + code + " " + reason).strip(),
                    "Check the key, and the messages of --subscribe.");
        }
    }
}
