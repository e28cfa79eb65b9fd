package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a table of option quotes has what. A column that it lacks is -1.
 *
 * @param expiries some of the cells of that column
 */
public record QuoteLayout(
        Dialect dialect,
        RowShape shape,
        TimeLayout time,
        DecimalMark mark,
        int bid,
        int ask,
        int id,
        int underlying,
        int expiry,
        int strike,
        int type,
        int style,
        boolean isUnderlyingARoot,
        List<String> expiries) {
    /** The user's hints about columns and units are for the tick files, and are not used. */
    public static Optional<QuoteLayout> detect(DecodedFile file, Hints forTicks) {
        Hints hints = new Hints(ColumnChoice.NONE, null, forTicks.date(), forTicks.dayOrder(), null, null, false);
        return Layout.withTime(file, hints, (sample, timeColumns) -> detect(sample, hints, timeColumns));
    }

    private static QuoteLayout detect(Sample sample, Hints hints, TimeColumns timeColumns) {
        Column bid = side(sample, Role.BID);
        Column ask = side(sample, Role.ASK);
        int expiry = find(sample, "expiry expiration expirationdate expirydate expiredate expdate exdate maturity");
        int strike = find(sample, "strike strikeprice");
        int type = find(sample, "optiontype right cp cpflag callput putcall type");
        boolean hasTerms = expiry >= 0 && strike >= 0 && type >= 0;
        int id = find(
                sample,
                "contractid optionsymbol contractsymbol osi osisymbol rawsymbol contract option"
                        + (hasTerms ? "" : " symbol ticker instrument id"));
        if (id < 0 && !hasTerms) {
            throw sample.doubt(
                    "no column names the option among " + sample.listColumns(),
                    "Add contractId, or an OSI symbol, or expiry, strike and type.");
        }
        int underlying =
                find(sample, "root underlying underlyingsymbol underlyingticker" + (hasTerms ? " symbol ticker" : ""));
        DecimalMark mark = DecimalMarks.settle(sample, List.of(bid, ask), null, note -> {});
        return new QuoteLayout(
                sample.dialect(),
                sample.shape(),
                new TimeDetection(sample, hints, timeColumns).detect(),
                mark,
                bid.index(),
                ask.index(),
                id,
                underlying >= 0
                                && !sample.columns().get(underlying).isWhole()
                                && sample.columns().get(underlying).content().isNumber()
                        ? -1
                        : underlying,
                hasTerms ? expiry : -1,
                strike,
                type,
                find(sample, "style exercise exercisestyle"),
                find(sample, "root") >= 0,
                hasTerms ? sample.columns().get(expiry).values() : List.of());
    }

    private static Column side(Sample sample, Role role) {
        return sample.named(role)
                .filter(column -> !Cells.key(column.name()).startsWith("und"))
                .findFirst()
                .orElseThrow(() -> sample.doubt(
                        "no column is named " + role.name().toLowerCase(Locale.ROOT) + " among " + sample.listColumns(),
                        "A file of quotes needs a header such as time,contractId,bid,ask."));
    }

    /** The earlier name wins. */
    private static int find(Sample sample, String names) {
        return Stream.of(names.split(" ", -1))
                .flatMap(name -> sample.columns().stream()
                        .filter(column -> Cells.key(column.name().replaceFirst(".*\\.", ""))
                                        .equals(name)
                                && !column.values().isEmpty()))
                .mapToInt(Column::index)
                .findFirst()
                .orElse(-1);
    }
}
