package io.kappa.connect.fix;

import io.kappa.KappaException;
import io.kappa.connect.fix.SessionFile.Section;
import io.kappa.connect.fix.SessionFile.Setting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import quickfix.SessionID;
import quickfix.SessionSettings;

/** One session of the file: its checked settings, with kappa's defaults for those that it omits. */
final class SessionPlan {
    private static final List<String> REQUIRED =
            List.of("BeginString", "SenderCompID", "TargetCompID", "SocketConnectHost", "SocketConnectPort");

    private static final Map<String, String> DEFAULTS = Map.of(
            "ConnectionType", "initiator",
            "HeartBtInt", "30",
            "ReconnectInterval", "1;2;4;8;15;30",
            "MarketDepth", "1",
            "MDUpdateType", "1",
            "OptionRate", "0",
            "OptionYield", "0");

    private static final Map<String, String> FIXED = Map.of(
            // A dictionary would refuse what real venues send, and a refused fill is a lost one.
            "UseDataDictionary", "N",
            // The store would keep each logon, with its password. An old subscription is not worth resending either.
            "PersistMessages", "N",
            // A fill that could not be journalled must be asked for again.
            "RejectMessageOnUnhandledException", "N",
            "ContinueInitializationOnError", "N");

    private final String place;
    private final Map<String, String> values = new HashMap<>(DEFAULTS);
    private final List<String> passwords = new ArrayList<>();

    private SessionPlan(Path file, Section section, Consumer<String> notes) {
        place = section.place();
        for (Setting given : section.settings().values()) {
            SessionKeys.check(given, notes).ifPresent(setting -> take(setting, file));
        }
        for (String key : REQUIRED) {
            if (!has(key)) {
                throw new KappaException(place + ": this session has no " + key + ". Add it here, or under [DEFAULT].");
            }
        }
        if (has("StartTime") != has("EndTime")) {
            throw new KappaException(place + ": this session has only one of StartTime and EndTime."
                    + " Give both, or neither for a session that never ends.");
        }
        values.putIfAbsent("NonStopSession", has("StartTime") ? "N" : "Y");
        values.putIfAbsent("FileStorePath", file + ".store");
        values.putAll(FIXED);
        if (isOn("SocketUseSSL") && !has("SocketTrustStore")) {
            notes.accept(
                    place
                            + ": without a SocketTrustStore, TLS accepts any certificate. Add one that holds the counterparty's.");
        }
    }

    static List<SessionPlan> read(Path file, Map<String, String> environment, Consumer<String> notes) {
        // What is said of a default would come once for each session.
        Set<String> remarks = new LinkedHashSet<>();
        Map<SessionID, SessionPlan> plans = new LinkedHashMap<>();
        for (Section section : SessionFile.read(file, environment)) {
            SessionPlan plan = new SessionPlan(file, section, remarks::add);
            SessionPlan twin = plans.put(plan.id(), plan);
            if (twin != null) {
                throw new KappaException(plan.place + ": this session has the same ids as that at " + twin.place
                        + ". Remove one, or give each a SessionQualifier.");
            }
        }
        remarks.forEach(notes);
        return List.copyOf(plans.values());
    }

    private void take(Setting setting, Path file) {
        String value = setting.value();
        if (setting.isSecret()) {
            passwords.add(setting.key().startsWith("LogonTag") ? StringUtils.substringAfter(value, "=") : value);
        }
        if (setting.key().matches("FileStorePath|Socket(Key|Trust)Store")) {
            // From the file's folder, so that a start from another folder finds the same sequence numbers.
            Path path = file.resolveSibling(value);
            if (!setting.key().equals("FileStorePath") && !Files.isRegularFile(path)) {
                throw setting.mistake("names " + path + ", which is no file. Check the path.");
            }
            value = path.toString();
        }
        values.put(setting.key(), value);
    }

    /** The file and the line of its heading. */
    String place() {
        return place;
    }

    SessionID id() {
        return new SessionID(
                text("BeginString"),
                text("SenderCompID"),
                text("SenderSubID"),
                text("SenderLocationID"),
                text("TargetCompID"),
                text("TargetSubID"),
                text("TargetLocationID"),
                text("SessionQualifier"));
    }

    boolean has(String key) {
        return values.containsKey(key);
    }

    /** Empty if it is not set. */
    String text(String key) {
        return values.getOrDefault(key, "");
    }

    boolean isOn(String key) {
        return text(key).equals("Y");
    }

    List<String> passwords() {
        return passwords;
    }

    /** Whether it starts its numbering afresh, so that what was missed cannot be asked for. */
    boolean forgetsSequence() {
        return isOn("ResetOnLogon") || isOn("ResetOnLogout") || isOn("ResetOnDisconnect");
    }

    void addTo(SessionSettings settings) {
        SessionID id = id();
        values.forEach((key, value) -> settings.setString(id, key, value));
    }
}
