package io.kappa.web;

import static io.kappa.web.Browser.eventually;
import static io.kappa.web.SampleOutputs.correlated;
import static io.kappa.web.SampleOutputs.entry;
import static io.kappa.web.SampleOutputs.price;
import static io.kappa.web.SampleOutputs.variances;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.ContractState;
import io.kappa.web.dashboard.LiveView;
import io.kappa.web.dashboard.WebServer;
import io.kappa.web.report.Report;
import io.kappa.web.summary.RunSummary;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The states that a healthy demo never reaches. */
class PagesInBrowserTest {
    private static Browser browser;

    private final LiveView view = new LiveView(SampleOutputs.SETTINGS);
    private WebServer server;

    @BeforeEach
    void start() {
        if (browser == null) {
            browser = Browser.start();
        }
        server = serve(0);
    }

    @AfterEach
    void stop() {
        if (server != null) {
            browser.open("about:blank");
            server.close();
            assertThat(browser.consoleProblems()).isEmpty();
        }
    }

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void awkwardSymbolsStayTextAndTheirLinksWork() {
        List<String> symbols = SampleOutputs.AWKWARD_SYMBOLS.stream().sorted().toList();
        symbols.forEach(symbol -> view.accept(correlated(symbol, 0)));
        browser.open(server.url());

        for (int i = 0; i < symbols.size(); i++) {
            String symbol = symbols.get(i);
            eventually(() -> assertThat(browser.texts("td:first-child a")).isEqualTo(symbols));
            browser.find("tbody tr:nth-child(" + (i + 1) + ") a").click();
            eventually(() -> assertThat(browser.text("h1")).isEqualTo(symbol));
            browser.back();
        }
    }

    @Test
    void aLoginOpensThePagesUntilTheTokenChanges() {
        view.accept(correlated("XYZ", 0));
        server.close();
        server = serve(0, "s3cret&+=");
        int port = server.port();
        browser.open(server.url());
        browser.find("#token").sendKeys("wrong", Keys.ENTER);
        eventually(() -> assertThat(browser.text("[role=alert]")).isEqualTo("That is not the token."));
        browser.find("#token").sendKeys("s3cret&+=", Keys.ENTER);
        eventually(() -> assertThat(browser.texts("td:first-child a")).containsExactly("XYZ"));

        server.close();
        server = serve(port, "another");
        eventually(() -> assertThat(browser.texts("form.login")).hasSize(1));
        assertThat(browser.consoleProblems()).allMatch(problem -> problem.contains("Failed to load resource"));
    }

    @Test
    void emptyStaleAndCutOffStatesSaySo() {
        browser.open(server.url());
        eventually(() -> assertThat(browser.text(".empty")).contains("No instrument has been published yet"));

        view.accept(correlated("FRESH", 0));
        view.accept(correlated("OLD", 0), Instant.now().minusSeconds(3600));
        view.feedLost("The broker does not answer.");
        eventually(() -> {
            assertThat(browser.texts("tr.stale td:first-child")).containsExactly("OLD");
            assertThat(browser.text(".frozen #outage")).contains("The broker does not answer.");
        });

        int port = server.port();
        server.close();
        eventually(() -> assertThat(browser.text(".frozen #connection")).isEqualTo("Disconnected"));

        view.feedRestored();
        server = serve(port);
        eventually(() -> assertThat(browser.text("#connection")).isEqualTo("Connected"));
        assertThat(browser.texts(".frozen")).isEmpty();
        assertThat(browser.consoleProblems()).allMatch(problem -> problem.contains("Failed to load resource"));
    }

    @Test
    void aLargeDeskIsSearchedByKeyboardAPageAtATime() {
        IntStream.range(0, 5000).forEach(i -> view.accept(correlated("S" + i, 0)));
        IntStream.range(0, 2000)
                .forEach(i -> view.accept(entry(price("S4321", "C" + i, 0, -1, ContractState.LIVE, true))));
        browser.open(server.url());
        eventually(() -> assertThat(browser.text(".toolbar")).contains("1–100 of 5,000"));

        browser.find("body").sendKeys("/");
        browser.focused().sendKeys("s4321");
        eventually(() -> assertThat(browser.texts("td:first-child")).containsExactly("S4321"));
        browser.focused().sendKeys(Keys.ENTER);
        browser.focused().sendKeys(Keys.TAB);
        browser.focused().sendKeys(Keys.ENTER);

        eventually(() -> assertThat(browser.text("#chain .toolbar")).contains("1–100 of 2,000"));
        assertThat(browser.texts("#chain .badge")).hasSize(100).containsOnly("Provisional");
        assertThat(browser.text("#position")).contains("−6,000.0", "−1,000.0");
    }

    @Test
    void aReportDrawsItsPlotsFromTheFileAlone(@TempDir Path folder) {
        Path file = folder.resolve("report.html");
        RunSummary run = new RunSummary(SampleOutputs.SETTINGS);
        for (String symbol : SampleOutputs.AWKWARD_SYMBOLS) {
            run.accept(variances(symbol, 1, 120, 3840));
            run.accept(correlated(symbol, 0));
        }
        Report.of("<b>ticks</b>.csv", run).write(file);
        browser.open(file.toUri().toString());

        assertThat(browser.texts("summary h2")).containsExactlyInAnyOrderElementsOf(SampleOutputs.AWKWARD_SYMBOLS);
        browser.find("td a").click();
        eventually(() -> assertThat(browser.plotsDrawn()).isEqualTo(4));

        // At t = tau the volatility is 20% over the root of e.
        browser.find("figure:nth-child(2) .canvas").sendKeys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
        assertThat(browser.text("figure:nth-child(2) .legend")).contains("12.1%", "at 120 s");
    }

    private WebServer serve(int port) {
        return serve(port, null);
    }

    private WebServer serve(int port, String token) {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        return WebServer.start(WebServer.LOOPBACK, port, token, view, () -> true, () -> true, meters);
    }
}
