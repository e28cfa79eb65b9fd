package io.kappa.web;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kappa.testing.KappaProcess;
import java.awt.geom.Rectangle2D;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.text.PDFTextStripperByArea;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.print.PageSize;
import org.openqa.selenium.print.PrintOptions;

/** Headless Chromium, on a laptop's screen. Both programs are named outright, so Selenium Manager never runs. */
public final class Browser implements AutoCloseable {
    /** Held, or its level is collected with it. Selenium warns of a DevTools version that these tests never use. */
    private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

    /** The 12 mm of print.css. */
    private static final float PRINT_MARGIN_POINTS = 34;

    private static final String PLOTS_WITH_INK = """
            return [...document.querySelectorAll("figure canvas")].filter((canvas) => {
              const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
              // Axes and grids are grey, so a strong colour is data.
              return pixels.some((red, i) => i % 4 === 0 && pixels[i + 3] === 255 && Math.abs(red - pixels[i + 2]) > 100);
            }).length;
            """;

    /** The least contrast between the text of any match and what lies behind it, by the formula of WCAG 2. */
    private static final String LEAST_CONTRAST = """
        const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
        function luminance(layers) {
          for (const [colour, opacity] of layers) {
            Object.assign(pen, { fillStyle: colour, globalAlpha: opacity });
            pen.fillRect(0, 0, 1, 1);
          }
          const linear = (byte) => (byte <= 10 ? byte / 3294 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
          const [red, green, blue] = [...pen.getImageData(0, 0, 1, 1).data].map(linear);
          return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
        }
        return Math.min(...[...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility()).map((element) => {
          const styles = [];
          for (let each = element; each; each = each.parentElement) styles.unshift(getComputedStyle(each));
          const behind = styles.map((style) => [style.backgroundColor, 1]);
          const opacity = styles.reduce((product, style) => product * style.opacity, 1);
          const ratio = luminance([...behind, [styles.at(-1).color, opacity]]) / luminance(behind);
          return Math.max(ratio, 1 / ratio);
        }));
        """;

    private final ChromeDriver driver;

    private Browser(ChromeDriver driver) {
        this.driver = driver;
    }

    /** Skips the calling test where there is no browser. */
    public static Browser start() {
        Optional<Path> browser = onPath("chromium", "chromium-browser", "google-chrome");
        Optional<Path> driver = onPath("chromedriver");
        assumeTrue(
                browser.isPresent() && driver.isPresent(),
                "chromium or google-chrome, and chromedriver, must be on PATH");
        SELENIUM_LOG.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(browser.orElseThrow().toFile())
                .addArguments(
                        "--headless", "--window-size=1366,768", "--disable-gpu", "--disable-quic", "--no-first-run")
                .addArguments("--disable-background-networking", "--disable-component-update", "--disable-sync")
                .addArguments("--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium will not start as root otherwise.
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(driver.orElseThrow().toFile())
                .build();
        return new Browser(new ChromeDriver(service, options));
    }

    /** Retries until the page has caught up with the assertion. */
    public static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(50))
                .atMost(KappaProcess.PATIENCE)
                .untilAsserted(assertion);
    }

    public void open(String url) {
        driver.get(url);
    }

    public void back() {
        driver.navigate().back();
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    public WebElement focused() {
        return driver.switchTo().activeElement();
    }

    /** The text of each visible match, read in one step so that no refresh comes between. */
    public List<String> texts(String selector) {
        String script =
                "return [...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility()).map((e) => e.innerText)";
        return ((List<?>) driver.executeScript(script, selector))
                .stream().map(String::valueOf).toList();
    }

    public String text(String selector) {
        return String.join("\n", texts(selector));
    }

    public long plotsDrawn() {
        return (Long) driver.executeScript(PLOTS_WITH_INK);
    }

    public double leastContrast(String selector) {
        return number(LEAST_CONTRAST, selector);
    }

    public double number(String script, Object... arguments) {
        return ((Number) driver.executeScript(script, arguments)).doubleValue();
    }

    /** Until {@link #useLaptopScreen}. */
    public void usePhoneScreen() {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 375, "height", 667, "deviceScaleFactor", 1, "mobile", false));
    }

    public void useLaptopScreen() {
        driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }

    /** Prints the page on A4, and gives the text that lies within the sheets' margins. */
    public String printedText() throws IOException {
        PrintOptions options = new PrintOptions();
        options.setPageSize(PageSize.ISO_A4);
        options.setShrinkToFit(false);
        StringBuilder text = new StringBuilder();
        try (PDDocument pdf =
                Loader.loadPDF(Base64.getDecoder().decode(driver.print(options).getContent()))) {
            for (PDPage sheet : pdf.getPages()) {
                PDFTextStripperByArea stripper = new PDFTextStripperByArea();
                stripper.addRegion(
                        "",
                        new Rectangle2D.Float(
                                0,
                                0,
                                sheet.getMediaBox().getWidth() - PRINT_MARGIN_POINTS,
                                sheet.getMediaBox().getHeight()));
                stripper.extractRegions(sheet);
                text.append(stripper.getTextForRegion(""));
            }
        }
        return text.toString();
    }

    /** The errors and warnings since the last call. */
    public List<String> consoleProblems() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("willReadFrequently")) // plotsDrawn causes this one.
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }

    private static Optional<Path> onPath(String... names) {
        List<String> folders = List.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1));
        return Stream.of(names)
                .flatMap(name -> folders.stream().map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
