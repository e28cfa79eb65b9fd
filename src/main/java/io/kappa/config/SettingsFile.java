package io.kappa.config;

import io.kappa.KappaException;
import io.kappa.config.Assignment.Source;
import io.kappa.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file in the style of Java's properties. {@link java.util.Properties} would lose the line numbers. */
final class SettingsFile {
    /** The escapes that cannot be mistaken for part of a Windows path. */
    private static final Pattern PLAIN_ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|[\\\\=:#! ])");

    private static final Pattern ANY_ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|.)");
    private static final Pattern REMARK = Pattern.compile("(^|\\h)#.*");
    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*)\\1");

    private SettingsFile() {}

    static List<Assignment> read(Path file) {
        List<String> lines = TextFile.lines(file, "configuration file");
        List<Assignment> assignments = new ArrayList<>();
        int next = 0;
        while (next < lines.size()) {
            StringBuilder text = new StringBuilder(trimmed(lines.get(next++)));
            int lineNumber = next;
            if (text.isEmpty() || text.charAt(0) == '#' || text.charAt(0) == '!') {
                continue;
            }
            while (continues(text)) {
                text.setLength(text.length() - 1);
                text.append(next < lines.size() ? trimmed(lines.get(next++)) : "");
            }
            Assignment assignment = assignment(file + ":" + lineNumber, file.resolveSibling(""), text.toString());
            if (!assignment.startsWith(Assignment.KAFKA)
                    && next > lineNumber
                    && assignment.value().contains("=")) {
                throw assignment.mistake("the \\ at the end of this line joins it to the next setting. Remove it.");
            }
            if (assignment.startsWith(Assignment.KAFKA) || !assignment.value().isEmpty()) {
                assignments.add(assignment);
            }
        }
        return assignments;
    }

    private static Assignment assignment(String place, Path folder, String text) {
        Assignment raw = Assignment.split(Source.FILE, place, folder, text)
                .orElseThrow(() -> new KappaException(place + ": this line is not KEY = VALUE. Put # before a remark,"
                        + " or end the line above with \\ if this one continues it."));
        String name = unescaped(raw.name(), PLAIN_ESCAPE);
        if (raw.startsWith(Assignment.KAFKA)) {
            return raw.with(name, unescaped(raw.value(), ANY_ESCAPE).strip());
        }
        // A password may hold anything, even what looks like a remark.
        String value = raw.startsWith(Key.REGISTRY_USER_INFO.name())
                ? raw.value()
                : REMARK.matcher(raw.value()).replaceFirst("").strip();
        Matcher quoted = QUOTED.matcher(value);
        return raw.with(name, unescaped(quoted.matches() ? quoted.group(2) : value, PLAIN_ESCAPE));
    }

    /** Text copied from a web page brings no-break spaces. */
    private static String trimmed(String line) {
        return line.replace('\u00A0', ' ').strip();
    }

    private static boolean continues(CharSequence text) {
        int backslashes = 0;
        while (backslashes < text.length() && text.charAt(text.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return backslashes % 2 == 1;
    }

    private static String unescaped(String text, Pattern escapes) {
        return escapes.matcher(text).replaceAll(escape -> Matcher.quoteReplacement(meaning(escape.group(1))));
    }

    private static String meaning(String escape) {
        return switch (escape) {
            case "n" -> "\n";
            case "r" -> "\r";
            case "t" -> "\t";
            case "f" -> "\f";
            default -> escape.length() == 5 ? Character.toString(Integer.parseInt(escape.substring(1), 16)) : escape;
        };
    }
}
