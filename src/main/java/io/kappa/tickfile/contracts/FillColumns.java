package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.tickfile.layout.OptionColumn;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a fills file under the names that brokers give them. */
final class FillColumns {
    static final String HEADER = "time,underlying,id,contractId,quantity,price,fee";

    /** A fill's fee is the sum of those that its file has. */
    static final List<String> FEES = List.of("fee", "fees", "commission", "commissions", "comm", "feesComm");

    /** Interactive Brokers writes these as cash flows, so that a cost is negative. */
    static final List<String> FEES_AS_CASH_FLOW = List.of("ibCommission", "commFee");

    /** For each column, its other names, of which the earlier wins. An order's id is none: its partial fills share it. */
    private static final Map<String, List<String>> OTHER_NAMES = Map.of(
            "time",
                    words(
                            "timestamp dateTime execTime executionTime fillTime tradeTime transactTime executedAt filledAt"),
            "date", words("tradeDate execDate executionDate fillDate"),
            "underlying", OptionColumn.UNDERLYING.names(),
            "id", words("fillId execId executionId ibExecId tradeId transactionId"),
            "contractId", OptionColumn.ID.names(),
            "symbol", words("ticker instrument"),
            "quantity", words("qty filledQty filledQuantity fillQty lastQty execQty size contracts shares"),
            "price", words("fillPrice execPrice executionPrice tradePrice tPrice lastPx px"),
            "side", words("buySell action direction bs"),
            "strike", OptionColumn.STRIKE.names());

    /** Without one of these, each row would still read, but as another trade. */
    private static final List<String> HARMFUL_TO_MISS =
            List.of("contractId", "underlying", "commission", "side", "fee");

    private FillColumns() {}

    /** Reads the table, in which each column then goes by kappa's name. */
    static NamedTable read(Path path, @Nullable Charset charset) {
        List<String> own = List.of(HEADER.split(","));
        List<String> others = Stream.of(
                        OTHER_NAMES.keySet().stream(),
                        OTHER_NAMES.values().stream().flatMap(List::stream),
                        FEES.stream(),
                        FEES_AS_CASH_FLOW.stream())
                .flatMap(names -> names)
                .toList();
        NamedTable table = NamedTable.read(path, own, others, charset);
        OTHER_NAMES.forEach((column, names) -> names.stream()
                .filter(name -> !table.has(column) && table.has(name))
                .findFirst()
                .ifPresent(name -> table.rename(column, name)));
        table.require(table.has("date") ? "date" : "time", "id", "quantity", "price");
        List<String> known = others.stream().map(Cells::key).toList();
        table.unknownColumns().stream()
                .filter(name -> !known.contains(Cells.key(name)))
                .forEach(name -> refuseSlip(table, name));
        return table;
    }

    private static void refuseSlip(NamedTable table, String unknown) {
        String key = Cells.key(unknown);
        for (String column : HARMFUL_TO_MISS) {
            int allowedSlips = column.length() > 4 ? 2 : 1;
            if (!table.has(column)
                    && ((key.startsWith(Cells.key(column)) && !key.matches(".*(currency|ccy|price|conid)"))
                            || new LevenshteinDistance(allowedSlips).apply(key, Cells.key(column)) >= 0)) {
                throw new KappaException(table.headerPlace() + ": there is no column " + Cells.quote(unknown)
                        + ". Did you mean " + column + "? Rename it, or remove it.");
            }
        }
    }

    private static List<String> words(String names) {
        return List.of(names.split(" "));
    }
}
