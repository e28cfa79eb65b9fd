package io.kappa.web;

import static io.kappa.web.Browser.eventually;
import static io.kappa.web.SampleOutputs.correlated;
import static io.kappa.web.SampleOutputs.entry;
import static io.kappa.web.SampleOutputs.price;
import static io.kappa.web.SampleOutputs.variances;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.model.OptionType;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.Reject;
import io.kappa.web.dashboard.LiveView;
import io.kappa.web.dashboard.WebServer;
import io.kappa.web.report.Report;
import io.kappa.web.summary.RunSummary;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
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

    private final LiveView view = new LiveView(SampleDesk.HEDGING_BOOK);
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
            browser.useLaptopScreen();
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
        view.setReading(true);
        browser.open(server.url());
        eventually(() -> assertThat(browser.text(".empty")).contains("still reading"));
        view.setReading(false);
        eventually(() -> assertThat(browser.text(".empty")).contains("No instrument has been published yet"));

        view.accept(correlated("FRESH", 0));
        view.accept(correlated("OLD", 0), Instant.now().minusSeconds(3600));
        view.feedLost("The broker does not answer.");
        eventually(() -> {
            assertThat(browser.texts("tr.stale td:first-child")).containsExactly("OLD");
            assertThat(browser.text(".frozen #outage")).contains("The broker does not answer.");
        });

        for (int theme = 0; theme < 2; theme++) {
            browser.find("#theme").click();
            assertThat(browser.leastContrast("tr.stale :is(a, span)")).isBetween(4.5, 21.0);
        }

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
        assertThat(browser.text("#position")).contains("−6,000.00", "−1,000");
    }

    @Test
    void aDeskStartsOnItsPortfolioAndReachesItsChainAndSmiles() {
        SampleDesk.outputs().forEach(view);
        browser.open(server.url());

        eventually(() -> assertThat(browser.texts("#trades tbody tr:first-child td"))
                .startsWith("Buy 7 X930618C00475000", "3.10", "2,170", "9,523", "2,000", "7", "475 call, 1993-06-18"));
        assertThat(browser.texts("#underlyings tfoot td")).startsWith("Total", "3,250", "14.00", "2,468", "10,523");
        assertThat(browser.texts("#scenarios tbody tr:first-child td")).containsExactly("+5 points", "−2,520", "1,520");

        browser.find("#underlyings a").click();
        eventually(() -> assertThat(browser.texts("#chain td:nth-child(11)"))
                .containsExactly("1,200.00", "−3,000.00", "−1,800.00"));
        browser.find("#chain input[type=checkbox]").click();
        browser.find("#chain select").sendKeys(Keys.END);
        eventually(() -> assertThat(browser.texts("#chain td:first-child")).containsExactly("JULY"));

        browser.find(".title a[href*=market]").click();
        eventually(() -> assertThat(browser.text("figure h4")).contains("Smile for 1993-06-18"));
        browser.find("#market select").sendKeys(Keys.END);
        eventually(() -> assertThat(browser.text("figure h4")).contains("Smile for 1993-07-16"));
    }

    @Test
    void onAPhoneEveryViewFitsAndKeepsItsFirstColumnAndItsSearchInSight() {
        SampleDesk.outputs().forEach(view);
        IntStream.range(0, 50).forEach(i -> view.accept(entry(price("X", "C" + i, 0, 0))));
        view.accept(Reject.of("LATE", "It came too late.", "X"));
        browser.usePhoneScreen();

        for (String address :
                List.of("portfolio", "instruments", "rejects", "fit&symbol=X", "market&symbol=X", "options&symbol=X")) {
            browser.open("about:blank");
            browser.open(server.url() + "#view=" + address);
            eventually(() -> assertThat(browser.texts("td, figure")).isNotEmpty());
            assertThat(browser.number("return document.documentElement.scrollWidth"))
                    .as(address)
                    .isLessThanOrEqualTo(375);
        }

        assertThat(browser.number("""
        const frame = document.querySelector("#chain .table-frame");
        frame.scrollLeft = 500;
        return frame.querySelector("td").getBoundingClientRect().left + 500 - frame.scrollLeft;
        """)).isBetween(0.0, 30.0);
        String searchTop = "return document.querySelector('#chain [type=search]').getBoundingClientRect().top";
        assertThat(browser.number("document.body.style.paddingBottom = '2000px'; scrollTo(0, 2000);" + searchTop))
                .isNegative();
        browser.find("#chain .table-frame").sendKeys("/");
        assertThat(browser.number(searchTop)).isBetween(0.0, 640.0);
    }

    @Test
    void onPaperAReportKeepsItsLastColumnsAndItsFoldedSections(@TempDir Path folder) throws IOException {
        RunSummary run = new RunSummary(SampleDesk.HEDGING_BOOK);
        SampleDesk.outputs().forEach(run);
        IntStream.range(0, 4).forEach(i -> run.accept(correlated("FOLDED" + i, 0)));
        run.accept(SampleOutputs.signal(
                "X", "A_CONTRACT_WITH_A_VERY_LONG_NAME_THAT_WIDENS_ITS_TABLE", 1, HedgeSignal.Reason.OPEN, 0.5, 0.5));
        Path file = folder.resolve("report.html");
        Report.of("ticks.csv", run).write(file);
        browser.open(file.toUri().toString());
        assertThat(browser.texts("figure")).isEmpty();

        String printed = browser.printedText();

        assertThat(printed)
                .contains(
                        "9,523",
                        "10,523",
                        "Sell to offset the delta.",
                        "50.50",
                        "Variance by horizon",
                        "standard deviation");
        assertThat(browser.texts("details[open]")).isEmpty();
    }

    @Test
    void aReportsLongTableIsSearchedByStrike(@TempDir Path folder) {
        RunSummary run = new RunSummary(SampleDesk.HEDGING_BOOK);
        for (int strike = 325; strike <= 1825; strike += 25) {
            for (OptionType type : OptionType.values()) {
                run.accept(SampleDesk.option(
                        price("X", type.name().charAt(0) + "00" + strike + "000", 0, 0), type, strike));
            }
        }
        Path file = folder.resolve("report.html");
        Report.of("ticks.csv", run).write(file);
        browser.open(file.toUri().toString());
        assertThat(browser.texts("tbody tr")).hasSize(122);

        browser.find("body").sendKeys("/");
        browser.focused().sendKeys("750 call");

        assertThat(browser.texts("td:first-child")).containsExactly("C00750000");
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
