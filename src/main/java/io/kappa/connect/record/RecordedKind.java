package io.kappa.connect.record;

import io.kappa.connect.FillCsv;
import io.kappa.tickfile.TickCsv;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The files of one recording. The ticks' is the one that the user names, and each other lies beside it. */
public enum RecordedKind {
    TICKS(TickCsv.HEADER),
    CONTRACTS(List.of(
            "id",
            "underlying",
            "type",
            "strike",
            "expiry",
            "rate",
            "yield",
            "position",
            "hedgeStrike",
            "hedgeExpiry",
            "effectiveFrom",
            "style",
            "multiplier",
            "underlyingKind",
            "sigma",
            "volatility")),
    ACTIONS(List.of("symbol", "type", "at", "value")),
    QUOTES(List.of("time", "underlying", "contractId", "bid", "ask")),
    FILLS(FillCsv.HEADER);

    private final String header;

    RecordedKind(List<String> columns) {
        header = String.join(",", columns);
    }

    /** The lines that the file starts with. */
    String heading() {
        return (this == TICKS ? TickCsv.RECORDING_TITLE + "\n" : "") + header + "\n";
    }

    /** Whether {@code replay} refuses a row that comes twice. A feed that starts again may send one again. */
    boolean isOnceOnly() {
        return this == CONTRACTS || this == ACTIONS;
    }

    /** The flag with which {@code replay} takes the file. The ticks need none. */
    String flag() {
        return "--" + word();
    }

    /** day.quotes.csv for day.csv. */
    public Path beside(Path ticks) {
        String stem = String.valueOf(ticks.getFileName()).replaceFirst("(?i)\\.csv$", "");
        return this == TICKS ? ticks : ticks.resolveSibling(stem + "." + word() + ".csv");
    }

    private String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
