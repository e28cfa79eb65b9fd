package io.kappa.web.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.config.Settings;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickSimulator;
import io.kappa.text.Numbers;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitWindowTest {
    private static final TradingCalendar NYSE = Calendars.named("nyse");
    private static final List<Tick> TICKS = TickSimulator.of(
                    "X", NYSE, ModelParameters.ofAnnual(0.2, 0, NYSE.tradingSecondsPerYear()))
            .seed(1)
            .start(LocalDate.of(2025, 3, 3))
            .spacing(Duration.ofSeconds(50))
            .build()
            .sessions(7)
            .toList();

    @ParameterizedTest
    @CsvSource({
        "5, 1min, 2025-03-05",
        "1, 1min, 2025-03-11",
        "3, 7min, 2025-03-07",
        "2, 1d, 2025-03-10",
        "9, 1min, 2025-03-03"
    })
    void countsTheTicksOfTheLastSessionsAlone(String window, String interval, LocalDate from) {
        InstrumentSettings settings =
                Settings.of("window=" + window, "interval=" + interval).instrument("X");
        FitWindow counted = new FitWindow(settings);
        calibrations(settings).forEach(counted::add);

        long fromMicros = Micros.of(from.atStartOfDay(NYSE.zone()).toInstant());
        long expected =
                TICKS.stream().filter(tick -> tick.timeMicros() >= fromMicros).count();
        assertThat(counted.inWords())
                .contains(
                        "the last " + window + " session",
                        "holds " + Numbers.count(expected) + " ticks",
                        "from " + from);
    }

    @Test
    void afterARestartItClaimsNoCountUntilAWholeWindowHasBeenRead() {
        InstrumentSettings settings = Settings.of("window=2").instrument("X");
        List<Calibration> all = calibrations(settings);
        FitWindow whole = new FitWindow(settings);
        FitWindow late = new FitWindow(settings);
        late.markStartMissed();
        all.forEach(whole::add);

        all.subList(all.size() - 100, all.size()).forEach(late::add);
        assertThat(late.inWords()).contains("at least");

        all.subList(all.size() - 1000, all.size()).forEach(late::add);
        assertThat(late.inWords()).isEqualTo(whole.inWords());
    }

    private static List<Calibration> calibrations(InstrumentSettings settings) {
        List<Publication> outputs = new ArrayList<>();
        Playback playback = new Playback(new DirectFeed(symbol -> settings, outputs::add), symbol -> 100);
        TICKS.forEach(tick -> playback.tick(tick.symbol(), tick.timeMicros(), tick.price()));
        playback.end(symbol -> settings);
        return outputs.stream()
                .filter(Calibration.class::isInstance)
                .map(Calibration.class::cast)
                .toList();
    }
}
