package io.kappa.cli.surface;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.tickfile.table.CsvOutput;
import io.kappa.web.surface.FittedChain;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes each contract's figures on the surface as CSV. A column that the book has too bears the book's name. */
final class ContractsCsv {
    private static final RecordComponents<BookEntry> BOOK = new RecordComponents<>(BookEntry.class);
    private static final Map<String, Function<BookEntry, @Nullable Object>> COLUMNS = new LinkedHashMap<>();

    static {
        addFromBook("underlying", "contractId", "time", "type", "style", "strike", "expiry", "spot", "price");
        COLUMNS.put("volatility", FittedChain::volatility);
        addFromBook("delta", "gamma", "vegaPerPoint", "thetaPerDay", "rhoPerPoint");
        addFromBook("bid", "ask", "impliedVolatility", "edge", "quoteProblem");
    }

    private ContractsCsv() {}

    private static void addFromBook(String... names) {
        Stream.of(names).forEach(name -> COLUMNS.put(name, BOOK.accessor(name)::apply));
    }

    static void write(List<FittedChain> chains, Writer out) {
        CsvOutput csv = new CsvOutput(out).header(COLUMNS.keySet().toArray(String[]::new));
        for (FittedChain chain : chains) {
            for (BookEntry entry : chain.book()) {
                COLUMNS.values().forEach(column -> csv.value(column.apply(entry)));
                csv.endRow();
            }
        }
        csv.flush();
    }
}
