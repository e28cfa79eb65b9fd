package io.kappa.cli.price;

import io.kappa.KappaException;
import io.kappa.cli.flags.DayCount;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.terminal.Terminal;
import io.kappa.model.CashDividend;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.fields.Checks;
import io.kappa.text.Json;
import io.kappa.text.Numbers;
import io.kappa.tickfile.table.CsvOutput;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.NamedTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Prices every row of a table. A bad row is reported and left out, and costs the others nothing. */
final class PriceBatch {
    private static final String HEDGE_YEARS = "hedgeYears";
    private static final String PREMIUM = "earlyExercisePremium";
    private static final List<String> COLUMNS = List.of(
            "type",
            "spot",
            "strike",
            "years",
            "sigma",
            "tauYears",
            "rate",
            "yield",
            "hedgeStrike",
            "variance",
            "price",
            "delta",
            "gamma",
            "vega",
            "theta",
            "rho",
            "alpha",
            "psi",
            "blackScholesPrice");
    private static final List<String> FURTHER_COLUMNS = List.of(HEDGE_YEARS, "style", "dividends", "underlyingKind");
    private static final int MAX_NOTES = 50;

    private final Terminal terminal;
    private final DayCount days;
    private int badRows;
    private int weakRows;

    PriceBatch(Terminal terminal, DayCount days) {
        this.terminal = terminal;
        this.days = days;
    }

    void run(Path file, boolean json) {
        NamedTable table = NamedTable.read(
                file, Stream.concat(COLUMNS.stream(), FURTHER_COLUMNS.stream()).toList());
        table.require("type", "spot", "strike", "years", "sigma", "tauYears");
        if (!table.unknownColumns().isEmpty()) {
            terminal.note(table.headerPlace() + ": these columns play no part in the prices: "
                    + String.join(", ", table.unknownColumns()) + ".");
        }
        if (json) {
            priceRows(table, (row, priced) -> terminal.out().println(Json.write(priced)));
        } else {
            writeCsv(table);
        }
        if (badRows > 0) {
            throw new KappaException(table.name() + ": " + Numbers.count(badRows, "bad row")
                    + " left out, and the rest priced. Correct or delete what is named above, then run again.");
        }
    }

    /** The user's other columns, such as an id, follow the results. */
    private void writeCsv(NamedTable table) {
        List<String> others = Stream.of(
                        FURTHER_COLUMNS.stream().filter(table::has),
                        Stream.of(PREMIUM).filter(unused -> table.has("style")),
                        table.unknownColumns().stream().filter(column -> !column.equals(PREMIUM)))
                .flatMap(columns -> columns)
                .toList();
        CsvOutput csv = new CsvOutput(terminal.out())
                .header(Stream.concat(COLUMNS.stream(), others.stream()).toArray(String[]::new));
        priceRows(table, (row, priced) -> {
            writeColumns(csv, priced);
            for (String column : others) {
                if (column.equals(HEDGE_YEARS)) {
                    csv.number(priced.option().hedgeYears());
                } else if (column.equals(PREMIUM)) {
                    csv.number(priced.earlyExercisePremium());
                } else {
                    csv.text(row.text(column));
                }
            }
            csv.endRow();
        });
        csv.flush();
    }

    private void priceRows(NamedTable table, BiConsumer<NamedTable.Entry, PricedOption> results) {
        for (NamedTable.Entry row : table) {
            String place = table.name() + ":" + row.line() + ": ";
            OneClockOption option;
            try {
                option = read(row);
            } catch (IllegalArgumentException e) {
                noteUnlessMany(++badRows, place + e.getMessage() + ".");
                continue;
            }
            PricedOption priced = PricedOption.of(option, days, null);
            if (priced.hedge().psi() == null) {
                noteUnlessMany(++weakRows, place + "psi is left empty. " + PricedOption.TOO_WEAK);
            }
            results.accept(row, priced);
        }
    }

    private void noteUnlessMany(int count, String message) {
        if (count <= MAX_NOTES) {
            terminal.note(count == MAX_NOTES ? message + " Further rows of this kind are not listed." : message);
        }
    }

    private static OneClockOption read(NamedTable.Entry row) {
        row.requireAligned();
        OptionType type = Checks.optionType(row.text("type"))
                .orElseThrow(() -> new UnusableArgumentException("type must be call or put"));
        double strike = number(row, "strike", Range.PRICE);
        double years = number(row, "years", Range.YEARS);
        return new OneClockOption(
                type,
                number(row, "spot", Range.PRICE),
                strike,
                years,
                Range.SIGMA.require("sigma", row.fraction("sigma")),
                number(row, "tauYears", Range.TAU_YEARS),
                rateOrZero(row, "rate"),
                rateOrZero(row, "yield"),
                row.has("hedgeStrike")
                        ? number(row, "hedgeStrike", Range.PRICE)
                        : PsiHedge.usualSecondaryStrike(type, strike),
                row.has(HEDGE_YEARS) ? number(row, HEDGE_YEARS, Range.YEARS) : years,
                row.has("style")
                        ? Checks.oneOf("style", row.text("style"), ExerciseStyle.values())
                        : ExerciseStyle.EUROPEAN,
                row.has("underlyingKind")
                        ? Checks.oneOf("underlyingKind", row.text("underlyingKind"), UnderlyingKind.values())
                        : UnderlyingKind.SPOT,
                row.has("dividends")
                        ? Stream.of(row.text("dividends").strip().split("\\s*[;|]\\s*"))
                                .map(PriceBatch::dividend)
                                .toList()
                        : List.of());
    }

    private static CashDividend dividend(String text) {
        double[] parts = Stream.of(text.split(":", -1))
                .mapToDouble(part -> DecimalMark.POINT.parse(part.strip().replace(',', '.')))
                .toArray();
        if (parts.length != 2 || !(parts[0] >= 0 && parts[1] >= 0)) {
            throw new UnusableArgumentException(
                    "dividends must be like 0.25:0.82;0.5:0.82, each with its years and its amount");
        }
        return new CashDividend(parts[0], parts[1]);
    }

    private static double number(NamedTable.Entry row, String column, Range range) {
        return range.require(column, row.number(column));
    }

    private static double rateOrZero(NamedTable.Entry row, String column) {
        return row.has(column) ? Range.RATE.require(column, row.fraction(column)) : 0;
    }

    private static void writeColumns(CsvOutput csv, PricedOption priced) {
        OneClockOption option = priced.option();
        csv.text(option.type().name().toLowerCase(Locale.ROOT));
        DoubleStream.of(
                        option.spot(),
                        option.strike(),
                        option.years(),
                        option.sigma(),
                        option.tauYears(),
                        option.rate(),
                        option.yield(),
                        option.hedgeStrike(),
                        priced.variance(),
                        priced.price(),
                        priced.delta(),
                        priced.gamma(),
                        priced.vega(),
                        priced.theta(),
                        priced.rho(),
                        priced.alpha())
                .forEach(csv::number);
        Double psi = priced.hedge().psi();
        if (psi == null) {
            csv.empty();
        } else {
            csv.number(psi);
        }
        csv.number(priced.blackScholesPrice());
    }
}
