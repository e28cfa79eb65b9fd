package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.engine.Observation;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import java.util.ArrayList;
import java.util.List;

/** The whole engine's run over one feed, and all that came of it. */
record EngineRun(List<Publication> published, List<Observation> observations) {
    static InstrumentSettings settings(TradingCalendar calendar, Volatility volatility) {
        return new InstrumentSettings(
                calendar, CalibrationSettings.DEFAULTS, PricingSettings.DEFAULTS.withVolatility(volatility));
    }

    static EngineRun of(List<Tick> ticks, Contract... contracts) {
        return of(settings(CalibrationRig.NYSE, Volatility.AUTO), ticks, contracts);
    }

    static EngineRun of(InstrumentSettings settings, List<Tick> ticks, Contract... contracts) {
        EngineRun run = new EngineRun(new ArrayList<>(), new ArrayList<>());
        Playback playback = new Playback(
                new DirectFeed(symbol -> settings, run.published::add, run.observations::add), symbol -> 500);
        playback.contracts(List.of(contracts));
        ticks.forEach(tick -> playback.tick(tick.symbol(), tick.timeMicros(), tick.price()));
        playback.end(symbol -> settings);
        return run;
    }

    <T> List<T> all(Class<T> type) {
        return published.stream().filter(type::isInstance).map(type::cast).toList();
    }

    <T> T last(Class<T> type) {
        List<T> all = all(type);
        return all.get(all.size() - 1);
    }

    /** The last one up to this time in New York. */
    Forecast forecastAt(String localTime) {
        return all(Forecast.class).stream()
                .filter(forecast -> Micros.of(forecast.time()) <= Feeds.at(localTime))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }
}
