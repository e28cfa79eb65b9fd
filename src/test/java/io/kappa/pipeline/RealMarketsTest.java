package io.kappa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.testing.MarketData;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.TickReader;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calibrates vendors' files as they lie. The expected figures come from a separate analysis of the same files. */
class RealMarketsTest {
    /** A null symbol takes every tick. */
    private static Calibration calibrate(String file, String symbol, String venue, Duration interval) {
        CalibrationSettings settings = CalibrationRig.settings(CalibrationSettings.ALL_SESSIONS, interval);
        return play(file, symbol, venue, settings).last(Calibration.class);
    }

    private static CalibrationRig play(String file, String symbol, String venue, CalibrationSettings settings) {
        TradingCalendar calendar = Calendars.named(venue);
        CalibrationRig rig = new CalibrationRig(calendar, settings);
        TickReader reader = new TickReader(TickFileSettings.DEFAULTS, any -> calendar, ReadListener.SILENT);
        try (SortedTicks ticks = reader.read(List.of(MarketData.file(file)))) {
            ticks.forEach((tickSymbol, timeMicros, price) -> {
                if (symbol == null || symbol.equals(tickSymbol)) {
                    rig.send(Ticks.of(timeMicros, price));
                }
            });
        }
        return rig.finish();
    }

    private static List<Calibration> usableFits(String file, String symbol, String venue, boolean fades) {
        return play(file, symbol, venue, CalibrationSettings.DEFAULTS.withWindowFade(fades))
                .all(Calibration.class)
                .stream()
                .filter(fit -> fit.status().isUsable())
                .toList();
    }

    /** The share of mornings, after the first five, on which one of the first 30 fits moves sigma by over 5%. */
    private static double shareOfMorningsWithAStep(List<Calibration> fits) {
        int fitsPerMorning = 30;
        Duration night = Duration.ofHours(6);
        IntPredicate steps = i -> Math.abs(fits.get(i).sigma() / fits.get(i - 1).sigma() - 1) > 0.05;
        return IntStream.range(1, fits.size() - fitsPerMorning)
                .filter(i -> fits.get(i).time().isAfter(fits.get(i - 1).time().plus(night)))
                .skip(5)
                .map(open -> IntStream.range(open, open + fitsPerMorning).anyMatch(steps) ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** Half a year of one share. The longer series below take too long for every build. */
    @Test
    void underAFadingWindowSigmaRarelyStepsAtTheOpen() {
        assertThat(shareOfMorningsWithAStep(usableFits("us-minute/NKE_1min.csv.gz", null, "nyse", true)))
                .isLessThan(0.05);
    }

    /** Prints the table of steps in docs/calibration.md. */
    @ParameterizedTest
    @EnabledIfSystemProperty(named = "kappa.accuracy", matches = "\\d+")
    @CsvSource({
        "shanghai/000001.XSHG_1min.zip, sse",
        "nse-minute/banknifty-2021-2023.zip, nse",
        "us-minute/SPY_1min.csv.gz, nyse",
        "us-minute/NVDA_1min.csv.gz, nyse",
        "us-minute/NKE_1min.csv.gz, nyse",
        "us-minute/XLF_1min.csv.gz, nyse"
    })
    void fadingRemovesNineInTenOfTheStepsAtTheOpen(String file, String venue) {
        double plain = shareOfMorningsWithAStep(usableFits(file, null, venue, false));
        double fading = shareOfMorningsWithAStep(usableFits(file, null, venue, true));

        System.out.printf(Locale.ROOT, "| %s | %.1f%% | %.1f%% |%n", file, 100 * plain, 100 * fading);
        assertThat(fading).isLessThan(plain / 10);
    }

    @ParameterizedTest
    @CsvSource({"false, 0.45, 0.55", "true, 0.9, 1"})
    void tauHalvesInAMinuteOn25May1993UnlessTheWindowFades(boolean fades, double low, double high) {
        List<Calibration> fits = usableFits("sp500-1993/sp500-may-1993.csv", "SPX", "nyse", fades);

        double steepestFall = IntStream.range(1, fits.size())
                .filter(i -> fits.get(i).time().toString().startsWith("1993-05-25"))
                .mapToDouble(i -> fits.get(i).tauSeconds() / fits.get(i - 1).tauSeconds())
                .min()
                .orElseThrow();

        assertThat(steepestFall).isBetween(low, high);
    }

    @ParameterizedTest
    @CsvSource({
        "sp500-1993/sp500-may-1993.csv, SPX, nyse, 3.67e-5, 0.089, 163",
        "sp500-1993/sp500-may-1993.csv, SPF, nyse, 3.71e-5, 0.090, 0",
        "shanghai/000001.XSHG_1min.zip,    , sse,  1.08e-4, 0.20,  27",
        "lean/spy,                         , nyse, 3.92e-5, 0.095, 0",
        "taq-boeing,                       , nyse, 2.6e-4,  0.63,  0"
    })
    void sigmaAndTauAreReproducedAndFewTicksAreLost(
            String file, String symbol, String venue, double sigmaPerSqrtSecond, double sigma, double tauSeconds) {
        Calibration fit = calibrate(file, symbol, venue, Duration.ofMinutes(30));

        assertThat(fit.status())
                .isEqualTo(tauSeconds > 0 ? CalibrationStatus.CORRELATED : CalibrationStatus.UNCORRELATED);
        assertThat(fit.sigmaPerSqrtSecond()).isCloseTo(sigmaPerSqrtSecond, withinPercentage(8));
        assertThat(fit.sigma()).isCloseTo(sigma, withinPercentage(8));
        assertThat(fit.tauSeconds()).isBetween(0.7 * tauSeconds, 1.3 * tauSeconds);
        assertThat(fit.ticksRejected()).isLessThanOrEqualTo(fit.ticksAccepted() / 2000);
    }

    @ParameterizedTest
    @CsvSource({
        "formats/nifty-2022-08-12.csv, nse",
        "formats/nifty-2022-12-01.csv, nse",
        "lean/ibm/20131007_quote.zip, nyse",
        "formats/SP500_NOV2019_IDay.csv, nyse"
    })
    void aFewHoursOrDaysOfARawFeedGiveAFitAndLoseNothingInTradingHours(String file, String venue) {
        Calibration fit = calibrate(file, null, venue, Duration.ofMinutes(1));

        assertThat(fit.sigma()).as("the volatility of a calm market").isBetween(0.03, 0.2);
        assertThat(fit.ticksRejected()).isZero();
    }
}
