package io.kappa.web.summary;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Forecast;
import io.kappa.text.Words;
import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where the sigma behind a price comes from, as a reader of the pages tells the sources apart. */
public enum PriceSource {
    SURFACE("Surface", "the surface that is fitted to the quotes"),
    OWN_QUOTE("Own quote", "the option's own quote"),
    GIVEN("Given", "the figure that is given with the contract"),
    PROVISIONAL("Provisional", "the provisional starting value"),
    FORECAST("Forecast", "the forecast"),
    CONSTANT("Constant", "the paper's constant fit");

    private final String label;
    private final String inSentence;

    PriceSource(String label, String inSentence) {
        this.label = label;
        this.inSentence = inSentence;
    }

    /** Null for a contract that has no price yet. */
    public static @Nullable PriceSource of(BookEntry entry) {
        Forecast.Source source = entry.source();
        return source == null ? null : of(source, entry.fromSmile(), entry.provisional());
    }

    static PriceSource of(Forecast.Source source, boolean isFromSmile, boolean isProvisional) {
        return switch (source) {
            case MARKET -> isFromSmile ? SURFACE : OWN_QUOTE;
            case GIVEN -> GIVEN;
            case FORECAST -> isProvisional ? PROVISIONAL : FORECAST;
            case CONSTANT -> isProvisional ? PROVISIONAL : CONSTANT;
        };
    }

    /** For a cell of a table. Empty for a contract that has no price yet. */
    public static String labelOf(BookEntry entry) {
        PriceSource source = of(entry);
        return source == null ? "" : source.label;
    }

    /** Such as "Surface, given". */
    public static String labels(Collection<PriceSource> sources) {
        String all = sources.stream().map(source -> source.label).collect(Collectors.joining(", "));
        return all.isEmpty() ? all : Words.of(all);
    }

    /** Completes "Prices take their σ from". */
    public String inSentence() {
        return inSentence;
    }

    public boolean isFromQuotes() {
        return this == SURFACE || this == OWN_QUOTE;
    }
}
