package io.kappa.config;

import static io.kappa.config.Values.duration;
import static io.kappa.config.Values.number;
import static io.kappa.config.Values.require;
import static io.kappa.config.Values.wholeNumber;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.PremiumUnit;
import io.kappa.pipeline.Tails;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.Weights;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of kappa's own settings: its name, its default and how its value is read. docs/configuration.md lists them. */
public final class Key<T> {
    private static final List<Key<?>> ALL = new ArrayList<>();

    static final Key<Preset> PRESET = instrument("preset", "none", text -> Values.oneOf(text, Preset.values()));
    static final Key<TradingCalendar> CALENDAR = new Key<>("calendar", "nyse", true, Key::calendar);
    public static final Key<Integer> WINDOW = instrument("window", "5", Key::window);
    static final Key<Boolean> WINDOW_FADE = instrument("window-fade", "false", Values::yesOrNo);
    static final Key<Duration> INTERVAL = instrument("interval", "1min", text -> duration(text, "1s", "1d"));
    static final Key<Duration> OUTAGE = instrument("outage", "5min", text -> duration(text, "1s", "1d"));
    static final Key<Duration> LATENESS = instrument("lateness", "5s", text -> duration(text, "0s", "1h"));
    static final Key<Double> JUMP_DEVIATIONS =
            instrument("jump-deviations", "10", text -> number(text, 3, 1e6, "a number from 3 to 1e6"));
    static final Key<Duration> CONFLATION = instrument("conflation", "250ms", text -> duration(text, "0s", "1h"));
    static final Key<Duration> BOOK_INTERVAL = instrument("book-interval", "1s", text -> duration(text, "0s", "1h"));
    static final Key<Double> HEDGE_THRESHOLD =
            instrument("hedge-threshold", "0.01", text -> fraction(text, 1, "a change in psi from 0 to 1"));
    static final Key<Volatility> VOLATILITY =
            instrument("volatility", "auto", text -> Values.oneOf(text, Volatility.values()));
    static final Key<Tails> TAILS = instrument("tails", "gaussian", text -> Values.oneOf(text, Tails.values()));
    static final Key<Boolean> SHARED_LATTICES = instrument("shared-lattices", "false", Values::yesOrNo);
    static final Key<Weights> WEIGHTS =
            instrument("weights", "efficient", text -> Values.oneOf(text, Weights.values()));
    static final Key<HedgeBasis> HEDGE_BASIS =
            instrument("hedge-basis", "spot", text -> Values.oneOf(text, HedgeBasis.values()));
    static final Key<PremiumUnit> PREMIUM_UNIT =
            instrument("premium-unit", "money", text -> Values.oneOf(text, PremiumUnit.values()));
    static final Key<Boolean> OVERNIGHT = instrument("overnight", "false", Values::yesOrNo);
    static final Key<Double> STARTING_SIGMA = instrument("starting-sigma", null, Key::annualSigma);
    static final Key<Duration> STARTING_TAU = instrument("starting-tau", "0s", text -> duration(text, "0s", "1d"));
    static final Key<HedgingSettings.Mode> HEDGING =
            instrument("hedging", "contract", text -> Values.oneOf(text, HedgingSettings.Mode.values()));
    static final Key<HedgingSettings.Instruments> HEDGE_WITH =
            instrument("hedge-with", "both", text -> Values.oneOf(text, HedgingSettings.Instruments.values()));
    static final Key<Double> RISK_PRICE =
            instrument("risk-price", "0.5", text -> fraction(text, 1000, "a number from 0 to 1000, such as 0.5"));
    static final Key<Double> RISK_LIMIT = instrument(
            "risk-limit", "0", text -> number(text, 0, 1e15, "an amount of money from 0 to 1e15, such as 2500"));
    static final Key<Double> SHARE_COST = instrument(
            "share-cost", "0.005%", text -> fraction(text, 0.1, "a share of the price from 0 to 10%, such as 0.005%"));
    static final Key<HedgingSettings.Fills> ORDER_FILLS =
            instrument("order-fills", "assumed", text -> Values.oneOf(text, HedgingSettings.Fills.values()));

    public static final Key<String> BOOTSTRAP = service("bootstrap", "localhost:9092", Key::brokers);
    public static final Key<String> PREFIX = service("prefix", "kappa", Key::prefix);
    public static final Key<Path> STATE_DIR = new Key<>("state-dir", null, false, Key::path);
    public static final Key<Integer> HTTP_PORT = service("http-port", null, text -> wholeNumber(text, 0, 65_535));
    public static final Key<String> HTTP_HOST = service("http-host", "127.0.0.1", Key::host);
    public static final Key<Secret> HTTP_TOKEN = service("http-token", null, Key::token);
    static final Key<RegistryAddress> REGISTRY = service("registry", null, RegistryAddress::parse);
    static final Key<Secret> REGISTRY_USER_INFO = service("registry-user-info", null, Key::userInfo);
    public static final Key<Boolean> REGISTRY_AUTO_REGISTER =
            service("registry-auto-register", "true", Values::yesOrNo);
    public static final Key<OutputFormat> OUTPUT_FORMAT =
            service("output-format", "avro", text -> Values.oneOf(text, OutputFormat.values()));
    public static final Key<Integer> PARTITIONS = service("partitions", "6", text -> wholeNumber(text, 1, 10_000));
    public static final Key<Integer> REPLICATION = service("replication", null, text -> wholeNumber(text, 1, 100));
    public static final Key<Duration> RETENTION = service("retention", "7d", text -> duration(text, "1min", "36500d"));
    public static final Key<Integer> THREADS = service("threads", "1", text -> wholeNumber(text, 1, 1_000));
    public static final Key<Integer> MAX_SYMBOLS = service("max-symbols", "50000", Key::limit);
    public static final Key<Integer> MAX_CONTRACTS = service("max-contracts", "50000", Key::limit);
    public static final Key<Integer> MAX_RECORD_BYTES = service("max-record-bytes", "1MB", Values::bytes);
    public static final Key<Duration> IDLE_SYMBOL =
            service("idle-symbol", "30d", text -> duration(text, "1s", "36500d"));

    public static final Key<Secret> ALPACA_KEY = service("alpaca-key", null, Secret::new);
    public static final Key<Secret> ALPACA_SECRET = service("alpaca-secret", null, Secret::new);
    public static final Key<Secret> POLYGON_KEY = service("polygon-key", null, Secret::new);

    private final String name;
    private final @Nullable String defaultText;
    private final boolean perSymbol;
    private final BiFunction<String, Path, T> parser;

    private Key(String name, @Nullable String defaultText, boolean perSymbol, BiFunction<String, Path, T> parser) {
        this.name = name;
        this.defaultText = defaultText;
        this.perSymbol = perSymbol;
        this.parser = parser;
        ALL.add(this);
    }

    private static <T> Key<T> instrument(String name, @Nullable String defaultText, Function<String, T> parser) {
        return new Key<>(name, defaultText, true, (text, folder) -> parser.apply(text));
    }

    private static <T> Key<T> service(String name, @Nullable String defaultText, Function<String, T> parser) {
        return new Key<>(name, defaultText, false, (text, folder) -> parser.apply(text));
    }

    static List<Key<?>> all() {
        return List.copyOf(ALL);
    }

    static Optional<Key<?>> named(String name) {
        return ALL.stream().filter(key -> key.name.equals(name)).findFirst();
    }

    public static boolean exists(String name) {
        return named(name).isPresent();
    }

    /** Whether a key, which may be written as {@code symbol.SPY.window}, says how symbols are treated. No such key is a secret. */
    public static boolean isOfSymbols(String written) {
        return named(written.substring(written.lastIndexOf('.') + 1))
                .filter(key -> key.perSymbol && (written.equals(key.name) || written.startsWith(Assignment.SYMBOL)))
                .isPresent();
    }

    public String name() {
        return name;
    }

    boolean isPerSymbol() {
        return perSymbol;
    }

    boolean mayHoldASecret() {
        return List.of(HTTP_TOKEN, REGISTRY, REGISTRY_USER_INFO, ALPACA_KEY, ALPACA_SECRET, POLYGON_KEY)
                .contains(this);
    }

    Optional<String> defaultText() {
        return Optional.ofNullable(defaultText);
    }

    /** Reads a value. A relative path in it starts from the folder. */
    T parse(String text, Path folder) {
        return parser.apply(text, folder);
    }

    @Override
    public String toString() {
        return name;
    }

    private static TradingCalendar calendar(String text, Path folder) {
        return Calendars.find(text, folder)
                .orElseThrow(() -> new MalformedTextException(
                        "one of " + String.join(", ", Calendars.names()) + ", or the path of a calendar file"));
    }

    private static int window(String text) {
        return text.equalsIgnoreCase("all")
                ? CalibrationSettings.ALL_SESSIONS
                : wholeNumber(text, 1, 100_000, "a number of sessions from 1 to 100000, or all");
    }

    /** A bare 20 is far more likely a forgotten percent sign than a volatility of 2000%. */
    private static double annualSigma(String text) {
        String expected = "an annual volatility, such as 20% or 0.2, above 0 and up to 1000%";
        double sigma = fraction(text, text.endsWith("%") ? 10 : 3, expected);
        require(sigma > 0, expected);
        return sigma;
    }

    private static double fraction(String text, double most, String expected) {
        Values.split(text, expected);
        double value = Values.fraction(text);
        require(value >= 0 && value <= most, expected);
        return value;
    }

    private static int limit(String text) {
        return wholeNumber(text, 1, 1_000_000_000);
    }

    private static String brokers(String text) {
        String expected = "a list of brokers, such as localhost:9092 or kafka-1:9092,kafka-2:9092";
        List<String> brokers = List.of(text.split("[,\\s]+"));
        require(!brokers.isEmpty(), expected);
        for (String broker : brokers) {
            require(broker.matches("(\\w+://)?([\\w.-]+|\\[[\\w:.%]+]):\\d+"), expected);
            wholeNumber(broker.substring(broker.lastIndexOf(':') + 1), 1, 65_535, expected);
        }
        return String.join(",", brokers);
    }

    /** Kafka allows 249 characters in a topic's name, and the state's topics add their own to the prefix. */
    private static String prefix(String text) {
        require(
                text.matches("[A-Za-z0-9_][A-Za-z0-9._-]{0,149}"),
                "the start of a topic's name: up to 150 letters, digits, dots, dashes and underscores, such as desk.fx");
        return text;
    }

    private static String host(String text) {
        require(
                text.matches("[\\w.-]+|\\[?\\p{XDigit}*:[\\w.]*:[\\w:.%]*]?"),
                "a host without a port, such as 0.0.0.0");
        return text;
    }

    /** A header can carry no other characters. */
    private static Secret token(String text) {
        if (!text.matches("[!-~]+")) {
            throw new MalformedTextException("letters, digits or punctuation from ASCII, with no spaces");
        }
        return new Secret(text);
    }

    private static Secret userInfo(String text) {
        require(text.contains(":"), "of the form USER:PASSWORD");
        return new Secret(text);
    }

    private static Path path(String text, Path folder) {
        require(!text.isEmpty(), "a path");
        try {
            return text.startsWith("~/")
                    ? Path.of(System.getProperty("user.home"), text.substring(2))
                    : folder.resolve(text);
        } catch (InvalidPathException e) {
            throw new MalformedTextException("a path");
        }
    }
}
