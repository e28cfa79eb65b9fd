package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import io.kappa.text.Numbers;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file of dividends, splits, rolls and events. A lost one would bring false trades, so a bad row refuses the file. */
public record ActionReader(
        TickFileSettings settings, Function<String, TradingCalendar> calendars, ReadListener listener) {
    private static final List<String> COLUMNS =
            List.of("symbol", "type", "at", "value", "date", "exDate", "amount", "ratio", "ticker");
    private static final Pattern RATIO =
            Pattern.compile("(?i)(\\d+(?:\\.\\d+)?)[ -]*(?::|/|for)[ -]*(\\d+(?:\\.\\d+)?)");

    /** In any case, and without its spaces and punctuation. */
    private static final Pattern SPECIAL_DIVIDEND = Pattern.compile("special(cash)?(div(idend)?)?|dividendspecial");

    /** By symbol. */
    public Map<String, List<InstrumentAction>> read(Path path, Underlyings underlyings) {
        NamedTable table = NamedTable.read(path, COLUMNS, settings.charset());
        table.require("type");
        ContractTimes times = new ContractTimes(table, settings, calendars);
        Map<String, List<InstrumentAction>> actions = new TreeMap<>();
        Map<List<Object>, Long> lines = new HashMap<>();
        for (NamedTable.Entry row : table) {
            try {
                row.requireAligned();
                String written = row.text(row.firstFilled("symbol", "ticker"));
                String symbol = written.isEmpty() ? underlyings.only() : underlyings.spelling(written);
                Checks.requireName("symbol", symbol);
                InstrumentAction action = action(row, symbol, times);
                Long earlier = lines.putIfAbsent(List.of(symbol, action.type(), action.atMicros()), row.line());
                if (earlier != null) {
                    throw new IllegalArgumentException(
                            "line " + earlier + " has an action of this type and time too; make one of the two");
                }
                actions.computeIfAbsent(symbol, unused -> new ArrayList<>()).add(action);
            } catch (IllegalArgumentException e) {
                throw new KappaException(
                        table.name() + ":" + row.line() + ": " + e.getMessage()
                                + ". Correct the row, which should be like XYZ,DIVIDEND,2026-03-09,0.82 under the header symbol,type,at,value.",
                        e);
            }
        }
        listener.note(table.name() + ": " + Numbers.count(lines.size(), "action") + table.encodingRemark()
                + times.remark() + underlyings.takeRemark() + ".");
        return actions;
    }

    private static InstrumentAction action(NamedTable.Entry row, String symbol, ContractTimes times) {
        InstrumentAction.Type type =
                SPECIAL_DIVIDEND.matcher(Cells.key(row.text("type"))).matches()
                        ? InstrumentAction.Type.SPECIAL_DIVIDEND
                        : Cells.key(row.text("type")).equals("earnings")
                                ? InstrumentAction.Type.EVENT
                                : Checks.oneOf("type", row.text("type"), InstrumentAction.Type.values());
        String atColumn = row.firstFilled("at", "exDate", "date");
        Instant at = times.sessionTime(row.text(atColumn), atColumn, symbol, true);
        if (at == null) {
            throw new IllegalArgumentException("at is empty");
        }
        String column = row.firstFilled("value", type == InstrumentAction.Type.SPLIT ? "ratio" : "amount");
        Matcher ratio = RATIO.matcher(row.text(column));
        double value = switch (type) {
            case ROLL -> 0;
            case EVENT -> row.text(column).isEmpty() ? Double.NaN : row.fraction(column);
            case DIVIDEND, SPECIAL_DIVIDEND -> row.number(column);
            case SPLIT ->
                ratio.matches()
                        ? Double.parseDouble(ratio.group(1)) / Double.parseDouble(ratio.group(2))
                        : row.number(column);
        };
        return new InstrumentAction(type, Micros.of(at), value);
    }
}
