package io.kappa.web;

import static io.kappa.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.testing.KappaProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoInBrowserTest {
    @Test
    void theDashboardFollowsTheRunningDemo(@TempDir Path scratch) throws Exception {
        try (Browser browser = Browser.start();
                KappaProcess demo = KappaProcess.start(scratch, "demo", "--serve", "--http-port", 0, "--speed", 60)) {
            browser.open(demo.awaitErr("Dashboard: (\\S+)").group(1));
            demo.awaitErr("The market is live");

            eventually(() -> assertThat(browser.text("#trades tbody"))
                    .containsPattern("Buy \\d+ STOCK-")
                    .contains("ψ-hedge of"));
            assertChanges(browser, "#totals dd");
            eventually(() -> assertThat(browser.plotsDrawn()).isEqualTo(1));
            assertThat(browser.text("main")).doesNotContain("NaN", "undefined");

            browser.find("#to-rejects").click();
            eventually(() -> assertThat(browser.text("#rejects tbody")).contains("INDEX"));

            browser.find("#to-instruments").click();
            eventually(() -> assertThat(browser.text("#instruments tbody"))
                    .contains("Correlated", "Uncorrelated", "Constant", "Forecast", "Surface"));
            assertChanges(browser, "#instruments tbody tr:first-child td:nth-child(3)");

            browser.find("#instruments tbody a").click();
            eventually(() -> assertThat(browser.plotsDrawn()).isEqualTo(7));
            assertThat(browser.text(".verdict")).contains("One-minute returns understate the volatility");
            assertThat(browser.text("#source")).contains("constant σ");
            assertThat(browser.text("#window")).contains("the last 20 sessions", "from 2025-03-");
            browser.find("#theme").click();
            eventually(() -> assertThat(browser.plotsDrawn()).isEqualTo(7));

            browser.find(".title a[href*=options]").click();
            eventually(() -> assertThat(browser.text("#signals tbody")).containsPattern("Buy|Sell"));
            assertChanges(browser, "#chain tbody td:nth-child(6)");
            assertChanges(browser, "#position dd");

            assertThat(browser.text("main")).doesNotContain("NaN", "undefined");
            assertThat(browser.consoleProblems()).isEmpty();

            browser.open(
                    browser.find(".title a[href*=market]").getAttribute("href").replace("INDEX", "STOCK"));
            eventually(() -> assertThat(browser.plotsDrawn()).isGreaterThanOrEqualTo(5));
            eventually(() -> assertThat(browser.text("#market"))
                    .contains("inside the spread", "Volatilities by delta")
                    .doesNotContain("NaN", "undefined"));
            assertThat(browser.consoleProblems()).isEmpty();

            demo.terminate();
            eventually(() -> assertThat(browser.text("#connection")).isEqualTo("Disconnected"));
        }
    }

    private static void assertChanges(Browser browser, String selector) {
        String before = browser.text(selector);
        assertThat(before).containsPattern("\\d");
        eventually(
                () -> assertThat(browser.text(selector)).containsPattern("\\d").isNotEqualTo(before));
    }
}
