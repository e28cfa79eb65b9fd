package io.kappa.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kappa.KappaException;
import io.kappa.calendar.Calendars;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.Tails;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.Weights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @TempDir
    Path folder;

    @Test
    void theDefaultsAreThePipelines() {
        assertThat(Settings.of().instrument("SPY")).isEqualTo(InstrumentSettings.defaults(Calendars.named("nyse")));
    }

    /** The sources up to the strongest are all present, and each sets the window to its own rank. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void eachSourceBeatsThoseBeforeIt(int strongest) throws IOException {
        Path file = Files.writeString(
                folder.resolve("kappa.conf"), "window = 1\n" + (strongest >= 4 ? "symbol.BRK.B.window = 4" : ""));
        Map<String, String> environment = Map.of(
                "KAPPA_WINDOW", strongest >= 2 ? "2" : "", "KAPPA_SYMBOL_BRK_B_WINDOW", strongest >= 5 ? "5" : "");
        List<Flag> flags = List.of(Flag.named("window", "3"), Flag.set("symbol.BRK.B.window=6"))
                .subList(0, strongest / 3);

        Settings settings = Settings.load(file, environment, flags);

        assertThat(window(settings, "BRK.B")).isEqualTo(strongest);
        assertThat(window(settings, "SPY")).isEqualTo(Math.min(strongest, 3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"BRK.B", "BRK/B", "btc_usdt", "EURUSD=X", "NSE:INFY", "VOD LN Equity", "A.window", "平安"})
    void anySymbolCanHaveSettingsOfItsOwn(String symbol) {
        Settings settings = Settings.of("symbol." + symbol + ".window=all");

        assertThat(window(settings, symbol)).isEqualTo(CalibrationSettings.ALL_SESSIONS);
        assertThat(settings.instrument(symbol + "2")).isSameAs(settings.instrument("SPY"));
    }

    @Test
    void aStartingSigmaIsAnnualByEachSymbolsCalendar() {
        Settings settings = Settings.of("starting-sigma=20%", "starting-tau=2min", "symbol.BTC.calendar=24x7");

        ModelParameters stock = settings.instrument("SPY").pricing().starting();
        ModelParameters coin = settings.instrument("BTC").pricing().starting();
        assertThat(stock.sigmaPerSqrtSecond()).isCloseTo(0.2 / Math.sqrt(252 * 23_400), within(1e-15));
        assertThat(coin.sigmaPerSqrtSecond()).isCloseTo(0.2 / Math.sqrt(365 * 86_400), within(1e-15));
        assertThat(coin.tauSeconds()).isEqualTo(120);
    }

    @Test
    void aKeySaysWhetherAndHowItWasSet() {
        Settings settings = Settings.load(null, Map.of("KAPPA_PREFIX", "kappa"), List.of(Flag.named("threads", "2")));

        assertThat(settings.isSet(Key.PREFIX)).isTrue();
        assertThat(settings.isSetByFlag(Key.PREFIX)).isFalse();
        assertThat(settings.isSetByFlag(Key.THREADS)).isTrue();
        assertThat(settings.isSet(Key.BOOTSTRAP)).isFalse();
        assertThat(settings.find(Key.REPLICATION)).isEmpty();
        assertThat(settings.get(Key.MAX_RECORD_BYTES)).isEqualTo(1024 * 1024);
    }

    @Test
    void kafkaSettingsPassThroughFromEverySource() throws IOException {
        Path file = Files.writeString(
                folder.resolve("kappa.conf"),
                "kafka.linger.ms = 1\nkafka.ssl.endpoint.identification.algorithm =\nkafka.bootstrap.servers = a:1, b:2");
        Map<String, String> environment =
                Map.of("KAPPA_CONFIG", file.toString(), "KAPPA_KAFKA_LINGER_MS", "2", "KAPPA_KAFKA_A__B___C", "odd");

        Settings settings = Settings.load(null, environment, List.of(Flag.set("kafka.client.id=a=b")));

        assertThat(Map.copyOf(settings.kafka()))
                .isEqualTo(Map.of(
                        "linger.ms",
                        "2",
                        "ssl.endpoint.identification.algorithm",
                        "",
                        "a_b-c",
                        "odd",
                        "client.id",
                        "a=b"));
        assertThat(settings.get(Key.BOOTSTRAP)).isEqualTo("a:1,b:2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            windwo=5                   | Did you mean window?
            state.dir=/tmp             | Did you mean state-dir?
            bootstrap.servers=a:1      | Did you mean bootstrap?
            security.protocol=SSL      | Did you mean kafka.security.protocol?
            kafak.linger.ms=1          | Did you mean kafka.linger.ms?
            symbol.SPY.calender=sse    | Did you mean calendar?
            SPY.calendar=sse           | Did you mean symbol.SYMBOL.calendar?
            symbol.SPY.threads=2       | cannot differ between symbols
            symbol.window=2            | names no symbol
            colour=red                 | no such setting
            window                     | KEY=VALUE
            window=0                   | from 1 to 100000, or all, but is "0"
            window=2.5                 | number of sessions
            max-symbols=50.000         | whole number
            interval=0                 | from 1s to 1d
            conflation=soon            | such as 250ms
            hedge-threshold=NaN        | from 0 to 1
            starting-sigma=20          | such as 20%
            starting-tau=2min          | Set starting-sigma too
            overnight=maybe            | true or false
            prefix=my desk             | topic's name
            prefix=                    | topic's name
            bootstrap=localhost        | localhost:9092
            bootstrap=localhost:99999  | localhost:9092
            http-host=localhost:80     | without a port
            registry=localhost:8081    | http://localhost:8081
            max-record-bytes=1TB       | 512KB
            """)
    void aMistakeInAFlagIsExplained(String assignment, String explanation) {
        assertThatThrownBy(() -> Settings.of(assignment))
                .isInstanceOf(WrongUsageException.class)
                .hasMessageContaining(explanation);
    }

    @ParameterizedTest
    @CsvSource({
        "KAPPA_BOOTSRAP, KAPPA_BOOTSTRAP?",
        "KAPPA_BOOTSTRAP_SERVERS, KAPPA_BOOTSTRAP?",
        "KAPPA_CONFG, KAPPA_CONFIG?",
        "KAPPA_SASL_MECHANISM, KAPPA_KAFKA_SASL_MECHANISM?",
        "KAPPA_SYMBOL_SPY_WINDWO, KAPPA_SYMBOL_SPY_WINDOW",
        "KAPPA_THREADS, whole number"
    })
    void aMistakeInTheEnvironmentNamesItsVariable(String variable, String explanation) {
        assertThatThrownBy(() -> Settings.load(null, Map.of(variable, "x"), List.of()))
                .isExactlyInstanceOf(KappaException.class)
                .hasMessageStartingWith(variable + ": ")
                .hasMessageContaining(explanation);
    }

    @Test
    void otherProgramsVariablesAreLeftAlone() {
        Map<String, String> environment = Map.of(
                "KAPPA_LOG", "debug",
                "KAPPA_HOME", "/opt/kappa",
                "KAPPA_SERVICE_HOST", "10.0.0.1",
                "KAPPA_PORT", "tcp://10.0.0.1:8080",
                "KAPPA_HTTP_PORT", "tcp://10.0.0.2:80",
                "KAPPA_REGISTRY_PORT", "8081",
                "KAPPA_KAFKA_SERVICE_PORT_CLIENT", "9092",
                "KAPPA_KAFKA_PORT_9092_TCP_ADDR", "10.0.0.3",
                "KAPPA_KAFKA_SASL_KERBEROS_SERVICE_NAME", "kafka");

        Settings settings = Settings.load(null, environment, List.of());

        assertThat(settings.isSet(Key.HTTP_PORT)).isFalse();
        assertThat(settings.kafka()).containsOnlyKeys("sasl.kerberos.service.name");
    }

    private static int window(Settings settings, String symbol) {
        return settings.instrument(symbol).calibration().windowSessions();
    }

    @Test
    void aPresetChangesDefaultsAndYieldsToAnySettingThatIsGiven() {
        Settings settings = Settings.load(
                null,
                Map.of("KAPPA_VOLATILITY", "market"),
                List.of(Flag.set("symbol.A.preset=desk"), Flag.set("symbol.B.preset=paper")));

        assertThat(settings.instrument("A").hedging().mode()).isEqualTo(HedgingSettings.Mode.BOOK);
        assertThat(settings.instrument("A").pricing().volatility()).isEqualTo(Volatility.MARKET);
        assertThat(settings.instrument("B").calibration().weights()).isEqualTo(Weights.RELATIVE);
        assertThat(settings.instrument("C").hedging()).isEqualTo(HedgingSettings.DEFAULTS);
        assertThat(Settings.of("preset=desk").instrument("A").pricing().volatility())
                .isEqualTo(Volatility.SURFACE);
        assertThat(Settings.of("preset=desk").instrument("A").pricing())
                .isEqualTo(PricingSettings.DEFAULTS
                        .withVolatility(Volatility.SURFACE)
                        .withTails(Tails.FAT)
                        .withSharedLattices(true));
        assertThat(Settings.of("preset=desk", "symbol.A.preset=none").instrument("A"))
                .isEqualTo(Settings.of().instrument("A"));
    }

    @Test
    void theLiveServiceAssumesNoFillUnlessItIsToldTo() {
        Settings bySymbol = Settings.load(
                null, Map.of(), List.of(Flag.set("symbol.A.order-fills=assumed")), List.of("order-fills=reported"));
        Settings forAll =
                Settings.load(null, Map.of("KAPPA_ORDER_FILLS", "assumed"), List.of(), List.of("order-fills=reported"));

        assertThat(bySymbol.instrument("B").hedging().fills()).isEqualTo(HedgingSettings.Fills.REPORTED);
        assertThat(bySymbol.instrument("A").hedging().fills()).isEqualTo(HedgingSettings.Fills.ASSUMED);
        assertThat(forAll.instrument("B").hedging().fills()).isEqualTo(HedgingSettings.Fills.ASSUMED);
    }
}
