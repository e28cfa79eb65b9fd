package io.kappa.cli.terminal;

import io.kappa.web.page.FigureTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A table for the terminal: text columns on the left, then columns of figures aligned right. */
public final class TextTable {
    private static final String GAP = "  ";

    private final int textColumns;
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(int textColumns, String... headings) {
        this.textColumns = textColumns;
        rows.add(List.of(headings));
    }

    public void add(String... cells) {
        rows.add(List.of(cells));
    }

    public static TextTable of(FigureTable figures) {
        TextTable table = new TextTable(1, figures.headings().toArray(String[]::new));
        figures.rows().forEach(row -> table.add(row.toArray(String[]::new)));
        return table;
    }

    public void print(PrintWriter out) {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        for (List<String> row : rows) {
            List<String> padded = new ArrayList<>();
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths[column] - cell.length());
                padded.add(column < textColumns ? cell + padding : padding + cell);
            }
            out.println(String.join(GAP, padded).stripTrailing());
        }
    }
}
