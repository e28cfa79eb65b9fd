package io.kappa.connect.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.KappaException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionPlanTest {
    private static final String SESSION = Counterparty.sessionText("FIX.4.4", "VENUE", 9876);

    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path folder;

    private List<SessionPlan> read(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("s.cfg"), text.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        return SessionPlan.read(file, Map.of("SECRET", "a$1${b}"), notes::add);
    }

    @Test
    void sessionsTakeTheFilesDefaultsAndThenKappas() throws IOException {
        List<SessionPlan> plans = read(SESSION + "Password=x # y\n" + SESSION.replace("VENUE", "COPY") + """
                  heartbtint = "5"  # seconds
                FileStorePath=store
                [default]
                ; Both sessions have these.
                Password=${SECRET}!
                HeartBtInt=10
                UseDataDictionary=Y
                DataDictionary=absent.xml
                Pasword=hunter2
                """);

        assertThat(plans)
                .extracting(
                        plan -> plan.text("Password"),
                        plan -> plan.text("HeartBtInt"),
                        plan -> plan.text("FileStorePath"))
                .containsExactly(
                        tuple("x # y", "10", folder.resolve("s.cfg.store").toString()),
                        tuple("a$1${b}!", "5", folder.resolve("store").toString()));
        assertThat(plans).noneMatch(plan -> plan.isOn("UseDataDictionary") || plan.forgetsSequence());
        assertThat(notes)
                .singleElement()
                .asString()
                .endsWith("s.cfg:22: Pasword is no setting of QuickFIX/J or kappa, and is ignored.");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hunter2|:7: this is neither Key=Value nor a section",
                "LogonTag=hunter2|:7: LogonTag is malformed",
                "Password=${UNSET}|:7: Password needs the environment variable UNSET",
                "Password=hunter2€|:7: Password holds a character outside Latin-1",
                "[SESION]|:7: there is no section [SESION]",
                "[SESSION]|:7: this session has no BeginString",
                "BeginString=FIX.4.2|:7: BeginString has another value at",
                "SocketConnectPort1=65536|:7: SocketConnectPort1 is \"65536\". It must be a port",
                "SocketConnectHost1=localhost:99|without a port",
                "ConnectionType=acceptor|kappa makes the connection",
                "HeartBtInt=0|seconds above 0",
                "ResetOnLogon=yes|It must be Y or N",
                "OptionRate=4|5% is 0.05",
                "StartTime=08:00:00|:1: this session has only one of StartTime and EndTime",
                "SSLEnable=Y|the password might go unencrypted",
                "SocketTrustStore=absent.jks|which is no file"
            })
    void aMistakeHasItsPlaceAndCause(String line, String message) {
        assertThatThrownBy(() -> read(SESSION + line))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void whatMayBeAMistakeIsPointedOut() throws IOException {
        read(SESSION + "Password=\"hunter2\"\nSocketUseSSL=Y");

        assertThat(String.join("\n", notes))
                .contains("Password is taken with its quotation marks", "TLS accepts any certificate")
                .doesNotContain("hunter2");
    }

    @Test
    void aFileNeedsSessionsThatDiffer() {
        assertThatThrownBy(() -> read("")).hasMessageContaining("there is no [SESSION]");
        assertThatThrownBy(() -> read("A=1")).hasMessageContaining("s.cfg:1: A stands before any section");
        assertThatThrownBy(() -> read(SESSION + SESSION))
                .hasMessageContaining("s.cfg:7: this session has the same ids");
        assertThatThrownBy(() -> read(SESSION.replace("FIX.4.4", "FIXT.1.1")))
                .hasMessageContaining("FIX.4.2 or FIX.4.4");
    }
}
