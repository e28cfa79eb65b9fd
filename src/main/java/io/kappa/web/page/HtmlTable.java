package io.kappa.web.page;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of text under headings. Columns are aligned as numbers, but for the leading text columns. A long one can be searched. */
public final class HtmlTable {
    /** A browser takes seconds to lay out many more. The search finds the rest. */
    private static final int MOST_ROWS_SHOWN = 1000;

    private final List<String> headings;
    private final List<Row> rows = new ArrayList<>();
    private int textColumns = 1;
    private boolean endsInProse;
    private String styleClass = "";
    private String @Nullable [] totals;

    private record Row(@Nullable String sectionId, List<String> cells) {}

    public HtmlTable(String... headings) {
        this.headings = List.of(headings);
    }

    /** How many columns, from the left, hold text. The default is one. */
    public HtmlTable textColumns(int count) {
        textColumns = count;
        return this;
    }

    /** The last column holds sentences, which may wrap. */
    public HtmlTable endingInProse() {
        endsInProse = true;
        return this;
    }

    /** Each figure's cell is coloured by its sign and size. */
    public HtmlTable asHeatMap() {
        styleClass = "heat";
        return this;
    }

    /** A row beneath the others that sums them up. A search never hides it. */
    public HtmlTable totalRow(String... cells) {
        totals = cells;
        return this;
    }

    public HtmlTable row(String... cells) {
        return add(null, cells);
    }

    /** A row whose first cell links to the {@link Page#section} with this id. */
    public HtmlTable linkedRow(String sectionId, String... cells) {
        return add(sectionId, cells);
    }

    private HtmlTable add(@Nullable String sectionId, String[] cells) {
        if (cells.length != headings.size()) {
            throw new IllegalArgumentException(cells.length + " cells do not fit the columns " + headings);
        }
        rows.add(new Row(sectionId, List.of(cells)));
        return this;
    }

    void appendTo(StringBuilder html) {
        html.append("<div class='table-frame' tabindex='0'><table class='" + styleClass + "'><thead><tr>");
        for (int column = 0; column < headings.size(); column++) {
            html.append(cell("th", column, headings.get(column)));
        }
        html.append("</tr></thead><tbody>\n");
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            html.append(i < MOST_ROWS_SHOWN ? "<tr>" : "<tr hidden>").append(firstCell(row));
            for (int column = 1; column < headings.size(); column++) {
                html.append(cell("td", column, row.cells.get(column)));
            }
            html.append("</tr>\n");
        }
        html.append("</tbody>");
        if (totals != null) {
            html.append("<tfoot><tr>");
            for (int column = 0; column < totals.length; column++) {
                html.append(cell("td", column, totals[column]));
            }
            html.append("</tr></tfoot>");
        }
        html.append("</table></div>\n");
    }

    private String firstCell(Row row) {
        String text = row.cells.get(0);
        if (row.sectionId == null) {
            return "<td class='text'>" + Html.element("span", text) + "</td>";
        }
        return "<td class='text'><a href='#" + Html.escape(row.sectionId) + "'>" + Html.escape(text) + "</a></td>";
    }

    private String cell(String tag, int column, String text) {
        if (endsInProse && column == headings.size() - 1) {
            return Html.element(tag, "prose", text);
        }
        return column < textColumns ? Html.element(tag, "text", text) : Html.element(tag, text);
    }
}
