package io.kappa.web.fit;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.Forecast;
import io.kappa.text.Numbers;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.PriceSource;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in words where the prices' sigma comes from. */
public final class SourceWords {
    private SourceWords() {}

    public static String of(InstrumentSummary.FitView view) {
        Map<PriceSource, Integer> sources = view.sources();
        Forecast forecast = view.forecast();
        if (sources.isEmpty()) {
            return "";
        }
        String details = Stream.of(
                        sources.containsKey(PriceSource.PROVISIONAL) ? " There has been no usable fit yet." : "",
                        sources.containsKey(PriceSource.FORECAST) && forecast != null ? ofForecast(forecast) : "",
                        sources.containsKey(PriceSource.CONSTANT) && forecast != null ? ofConstant(forecast) : "")
                .collect(Collectors.joining());
        boolean usesModel = !Collections.disjoint(
                sources.keySet(), Set.of(PriceSource.PROVISIONAL, PriceSource.FORECAST, PriceSource.CONSTANT));
        return "Prices take their σ from " + named(sources) + "."
                + (usesModel ? details : " They use neither the fitted σ nor the forecast.");
    }

    private static String named(Map<PriceSource, Integer> sources) {
        return sources.entrySet().stream()
                .map(source -> source.getKey().inSentence()
                        + (sources.size() > 1 ? " (" + Numbers.count(source.getValue(), "option") + ")" : ""))
                .collect(Collectors.joining(", and from "));
    }

    private static String ofForecast(Forecast forecast) {
        Double night = forecast.nightShare();
        return " The forecast gives each expiry its own σ. It is " + PAGE.percent(forecast.sigmaNow(), 1)
                + " a year now"
                + (night == null || night == 0
                        ? "."
                        : ", and the night holds " + PAGE.percent(night, 0) + " of the next day's variance.");
    }

    private static String ofConstant(Forecast forecast) {
        return forecast.evidence() < 1
                ? " The instrument's own prices have not rejected a constant σ."
                : " The instrument's own prices reject a constant σ: kappa score shows by how much.";
    }
}
