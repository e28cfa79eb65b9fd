package io.kappa.connect.fix;

import io.kappa.connect.fix.SessionFile.Setting;
import io.kappa.tickfile.table.Cells;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import quickfix.FileStoreFactory;
import quickfix.Initiator;
import quickfix.Session;
import quickfix.SessionSettings;
import quickfix.mina.NetworkingOptions;
import quickfix.mina.ssl.SSLSupport;

/** The keys that a session file may have, and the values that they take. */
final class SessionKeys {
    private static final List<String> KAPPAS_OWN = List.of(
            "Username",
            "Password",
            "MarketData",
            "MarketDepth",
            "MDUpdateType",
            "MDEntryTypes",
            "SecurityIDSource",
            "OptionChains",
            "OptionRate",
            "OptionYield");

    /** QuickFIX/J's spelling, by any other. */
    private static final Map<String, String> SPELLINGS = spellings();

    /** A file of another application may have these, and nothing is lost by passing over them. */
    private static final Pattern IGNORED =
            Pattern.compile("(?i)(File|Screen|SLF4J)Log.*|FileInclude.*|.*DataDictionary");

    private static final List<Rule> RULES = List.of(
            new Rule("BeginString", "FIX\\.4\\.[24]", "FIX.4.2 or FIX.4.4"),
            new Rule("ConnectionType", "initiator", "initiator, since kappa makes the connection"),
            new Rule(
                    "SocketConnectHost\\d*",
                    "[\\w.-]+|[\\p{XDigit}.]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*",
                    "a host's name or address, without a port"),
            new Rule(
                    "SocketConnectPort\\d*",
                    "[1-9]\\d{0,3}|[1-5]\\d{4}|6[0-4]\\d{3}|65[0-4]\\d\\d|655[0-2]\\d|6553[0-5]",
                    "a port from 1 to 65535"),
            new Rule("HeartBtInt|LogonTimeout|LogoutTimeout", "[1-9]\\d{0,4}", "a whole number of seconds above 0"),
            new Rule(
                    "ReconnectInterval",
                    "([1-9]\\d?x)?[1-9]\\d{0,4}(;([1-9]\\d?x)?[1-9]\\d{0,4})*",
                    "seconds, such as 30 or 1;5;30"),
            new Rule("StartTime|EndTime", "\\d\\d?:\\d\\d:\\d\\d( .+)?", "a time such as 08:00:00"),
            new Rule("MarketData|OptionChains|SocketUseSSL|NonStopSession|CheckLatency|ResetOn.*", "[YN]", "Y or N"),
            new Rule("MarketDepth", "\\d{1,4}", "a number of levels, or 0 for the whole book"),
            new Rule("MDUpdateType", "[01]", "0 for snapshots, or 1 for increments"),
            new Rule("MDEntryTypes", "\\w(\\h*,\\h*\\w)*", "values of tag 269, such as 0,1"),
            new Rule("OptionRate|OptionYield", "-?0|-?0?\\.\\d+", "an annual fraction: 5% is 0.05"),
            new Rule("LogonTag\\d*", "\\d{1,9}=.+", "a tag and its value, such as 553=name"));

    private record Rule(String keys, String values, String expected) {}

    private SessionKeys() {}

    /** The setting under the key's right spelling. Empty for one that has no effect. */
    static Optional<Setting> check(Setting given, Consumer<String> notes) {
        if (IGNORED.matcher(given.key()).matches()) {
            return Optional.empty();
        }
        // Further addresses and logon tags are numbered.
        String stem = StringUtils.stripEnd(given.key(), "0123456789");
        String spelling = SPELLINGS.get(stem);
        if (spelling == null) {
            if (stem.matches("(?i).*(ssl|tls).*")) {
                throw given.mistake("is no setting of QuickFIX/J, so the password might go unencrypted."
                        + " Use SocketUseSSL and SocketTrustStore.");
            }
            notes.accept(given + " is no setting of QuickFIX/J or kappa, and is ignored.");
            return Optional.empty();
        }
        Setting setting = new Setting(given.place(), spelling + given.key().substring(stem.length()), given.value());
        if (spelling.matches("(Sender|Target).*|Username|Password|LogonTag")
                && setting.value().chars().anyMatch(letter -> letter > 0xFF)) {
            throw setting.mistake(
                    "holds a character outside Latin-1, which would be sent as a question mark. Replace it.");
        }
        if (setting.isSecret() && setting.value().matches("([\"']).*\\1")) {
            notes.accept(setting + " is taken with its quotation marks. Remove them unless they belong to it.");
        }
        for (Rule rule : RULES) {
            if (setting.key().matches(rule.keys()) && !setting.value().matches(rule.values())) {
                String value = stem.equalsIgnoreCase("LogonTag") ? "malformed" : Cells.quote(setting.value());
                throw setting.mistake("is " + value + ". It must be " + rule.expected() + ".");
            }
        }
        return Optional.of(setting);
    }

    /** QuickFIX/J has no list of its keys, but it has a constant for each. */
    private static Map<String, String> spellings() {
        Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Stream.of(
                        SessionSettings.class,
                        quickfix.SessionFactory.class,
                        Session.class,
                        Initiator.class,
                        FileStoreFactory.class,
                        NetworkingOptions.class,
                        SSLSupport.class)
                .flatMap(type -> Stream.of(type.getFields()))
                .filter(field -> field.getType() == String.class)
                .map(SessionKeys::constant)
                .forEach(key -> spellings.put(key, key));
        KAPPAS_OWN.forEach(key -> spellings.put(key, key));
        return spellings;
    }

    private static String constant(Field field) {
        try {
            return (String) field.get(null);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
