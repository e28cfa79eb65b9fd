package io.kappa.web.page;

import java.util.List;

/** A titled table whose cells are text already. The first of each row is a label, and the others are figures. */
public record FigureTable(String title, List<String> headings, List<List<String>> rows) {

    public HtmlTable toHtml() {
        HtmlTable html = new HtmlTable(headings.toArray(String[]::new));
        rows.forEach(row -> html.row(row.toArray(String[]::new)));
        return html;
    }
}
