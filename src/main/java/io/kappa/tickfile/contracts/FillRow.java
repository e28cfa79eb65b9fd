package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One row of a fills file. A mistake throws an {@link IllegalArgumentException} that names the column. */
record FillRow(
        NamedTable table, NamedTable.Entry cells, ContractTimes times, Underlyings underlyings, ContractIds contracts) {
    private static final Pattern BUY = Pattern.compile("b|bot|bt[oc]|long|buy.*|(you)?bought.*");
    private static final Pattern SELL = Pattern.compile("s|ss|sld|st[oc]|short|sell.*|(you)?sold.*");

    /** What was traded. {@code contractId} is null for the underlying itself. */
    record Traded(String underlying, @Nullable String contractId) {}

    /** Beside a contract's id, {@code symbol} names the underlying. Without one, it names what was traded. */
    Traded traded() {
        boolean bySymbol = !cells.has("contractId") || text("contractId").equals(text("symbol"));
        String name = text(bySymbol ? "symbol" : "contractId");
        String underlying =
                underlyings.spelling(text(bySymbol ? "underlying" : cells.firstFilled("underlying", "symbol")));
        List<ContractIds.Name> known = contracts.find(name, underlying);
        if (known.size() > 1) {
            throw new IllegalArgumentException(Cells.quote(name) + " fits " + known.size()
                    + " contracts; give its underlying, and its id as the contract has it");
        }
        if (known.size() == 1) {
            return new Traded(known.get(0).underlying(), known.get(0).id());
        }
        Optional<OptionSymbol> option = OptionSymbol.parseAnyForm(name);
        if (underlying.isEmpty() && option.isPresent()) {
            underlying = underlyings.spelling(option.get().underlying());
        } else if (underlying.isEmpty()) {
            underlying = bySymbol && !name.isEmpty() ? underlyings.spelling(name) : underlyings.only();
        }
        if (underlying.isEmpty()) {
            throw new IllegalArgumentException("underlying is empty, and no known contract shows it; name it");
        }
        Checks.requireName("underlying", underlying);
        if (!name.isEmpty() && !Cells.key(name).equals(Cells.key(underlying))) {
            return new Traded(underlying, name);
        }
        if (cells.has("strike") && cells.number("strike") != 0) {
            throw new IllegalArgumentException(
                    "it has a strike, but names no option; give the option's id as contractId");
        }
        return new Traded(underlying, null);
    }

    Fill fill(Traded traded) {
        double quantity = signedQuantity();
        double price = quantity == 0 && !cells.has("price") ? 0 : cells.number("price");
        double fee = sum(FillColumns.FEES) - sum(FillColumns.FEES_AS_CASH_FLOW);
        return new Fill(text("id"), traded.contractId(), timeMicros(traded.underlying()), quantity, price, fee);
    }

    /** The row's time, with its date where that has a column of its own. */
    static String timeText(NamedTable.Entry row) {
        String time = row.text("time").strip().replaceFirst("^(\\d{8});", "$1 ");
        boolean lacksDate = time.isEmpty() || time.matches("\\d\\d?:.*|\\d{6}");
        return lacksDate ? (row.text("date").strip() + " " + time).strip() : time;
    }

    private long timeMicros(String underlying) {
        Instant time = times.instant(timeText(cells), "time", underlying);
        if (time == null) {
            throw new IllegalArgumentException("time is empty; give the time of the trade");
        }
        return Micros.of(time);
    }

    private double signedQuantity() {
        double quantity = cells.number("quantity");
        if (quantity == 0 || !table.has("side")) {
            return quantity;
        }
        String side = Cells.key(cells.text("side"));
        if (SELL.matcher(side).matches() || (side.isEmpty() && quantity < 0)) {
            return -Math.abs(quantity);
        }
        if (!BUY.matcher(side).matches()) {
            throw new IllegalArgumentException(
                    "side " + Cells.quote(cells.text("side")) + " is neither buy nor sell; write one of those");
        }
        if (quantity < 0) {
            throw new IllegalArgumentException(
                    "side says buy, but the quantity is negative, as for a sale; correct one of them");
        }
        return quantity;
    }

    private double sum(List<String> columns) {
        return columns.stream().filter(cells::has).mapToDouble(cells::number).sum();
    }

    private String text(String column) {
        return cells.has(column) ? cells.text(column).strip() : "";
    }
}
