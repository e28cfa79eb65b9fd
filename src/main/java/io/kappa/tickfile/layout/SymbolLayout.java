package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.CellStrings;
import io.kappa.tickfile.table.Row;

/** Where a file's symbols come from. */
public sealed interface SymbolLayout {
    /** The row's symbol, as the file writes it. */
    String read(Row row);

    String description();

    /** One symbol for the whole file. */
    record Fixed(String symbol, boolean isFromFileName, String description) implements SymbolLayout {
        @Override
        public String read(Row row) {
            return symbol;
        }
    }

    /** A column, and perhaps another for the share class: BRK and B make BRK.B. A {@code suffix} of -1 means none. */
    record InColumn(int column, int suffix, CellStrings strings, String description) implements SymbolLayout {
        @Override
        public String read(Row row) {
            String root = strings.of(row, column);
            return suffix < 0 || row.isEmpty(suffix) ? root : root + "." + row.text(suffix);
        }
    }
}
