package io.kappa.connect.fix;

import io.kappa.KappaException;
import io.kappa.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a QuickFIX session file. QuickFIX/J's own reader knows no line numbers, and passes over most mistakes. */
final class SessionFile {
    private static final Pattern SETTING = Pattern.compile("([A-Za-z][\\w.]*)\\h*=\\h*(.*)");
    private static final Pattern HEADING = Pattern.compile("\\[\\h*(\\w*)\\h*](?:\\h*[#;].*)?");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");

    private SessionFile() {}

    /** A value, and the file and line that gave it. */
    record Setting(String place, String key, String value) {
        KappaException mistake(String problem) {
            return new KappaException(place + ": " + key + " " + problem);
        }

        boolean isSecret() {
            return holdsSecret(key, value);
        }

        @Override
        public String toString() {
            return place + ": " + key;
        }
    }

    /** One session, with the defaults filled in. Keys are found in any case. */
    record Section(String place, Map<String, Setting> settings) {}

    static List<Section> read(Path file, Map<String, String> environment) {
        Map<String, Setting> defaults = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        List<Section> sessions = new ArrayList<>();
        Map<String, Setting> current = null;
        List<String> lines = TextFile.lines(file, "session file");
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replaceAll("^\\h+|\\h+$", "");
            String place = file + ":" + (i + 1);
            Matcher heading = HEADING.matcher(line);
            if (line.isEmpty() || line.startsWith("#") || line.startsWith(";")) {
                continue;
            }
            if (!heading.matches()) {
                Setting setting = setting(place, line, environment);
                if (current == null) {
                    throw setting.mistake("stands before any section. Put [DEFAULT] or [SESSION] above it.");
                }
                Setting earlier = current.put(setting.key(), setting);
                if (earlier != null && !earlier.value().equals(setting.value())) {
                    throw setting.mistake("has another value at " + earlier.place() + ". Keep one of them.");
                }
            } else if (heading.group(1).equalsIgnoreCase("DEFAULT")) {
                current = defaults;
            } else if (heading.group(1).equalsIgnoreCase("SESSION")) {
                current = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
                sessions.add(new Section(place, current));
            } else {
                throw new KappaException(
                        place + ": there is no section [" + heading.group(1) + "]. Write [DEFAULT] or [SESSION].");
            }
        }
        if (sessions.isEmpty()) {
            throw new KappaException(file + ": there is no [SESSION]. Add one, with BeginString, SenderCompID,"
                    + " TargetCompID, SocketConnectHost and SocketConnectPort.");
        }
        for (Section session : sessions) {
            defaults.forEach(session.settings()::putIfAbsent);
            session.settings().values().removeIf(setting -> setting.value().isEmpty());
        }
        return sessions;
    }

    private static Setting setting(String place, String line, Map<String, String> environment) {
        Matcher parts = SETTING.matcher(line);
        if (!parts.matches()) {
            // The line is not quoted, since it may be a password.
            throw new KappaException(
                    place + ": this is neither Key=Value nor a section. Correct it, or start it with #.");
        }
        String key = parts.group(1);
        String written = parts.group(2);
        // Any character may be a part of a password.
        if (!holdsSecret(key, written)) {
            written = written.replaceFirst("(^|\\h+)#.*", "").replaceFirst("^([\"'])(.*)\\1$", "$2");
        }
        String value = VARIABLE.matcher(written).replaceAll(variable -> {
            String found = environment.getOrDefault(variable.group(1), "");
            if (found.isEmpty()) {
                throw new KappaException(place + ": " + key + " needs the environment variable " + variable.group(1)
                        + ", which is not set. Set it, then run again.");
            }
            return Matcher.quoteReplacement(found);
        });
        Setting setting = new Setting(place, key, value);
        if (value.chars().anyMatch(Character::isISOControl)) {
            throw setting.mistake("holds a control character, such as a line end. Remove it.");
        }
        return setting;
    }

    private static boolean holdsSecret(String key, String value) {
        return (key + "=" + value).matches("(?is)\\w*Password=.*|LogonTag\\d*=(91|96|554|925)=.*");
    }
}
