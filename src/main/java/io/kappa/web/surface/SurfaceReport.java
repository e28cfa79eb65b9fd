package io.kappa.web.surface;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.page.FigureTable;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import java.util.List;

/** Writes a fitted chain up: its term structure, its tables, and each expiry's smile and density. */
public final class SurfaceReport {
    private static final int EDGES_SHOWN = 1000;
    private static final int OPEN_UNDERLYINGS = 3;

    /** Plots are drawn when their section opens, so a chain of sixty expiries loads as fast as one of this many. */
    private static final int OPEN_EXPIRIES = 4;

    private final FittedChain chain;
    private final String sectionId;

    /** The ids of the expiries' sections start with {@code sectionId}, which must be unique on the page. */
    public SurfaceReport(FittedChain chain, String sectionId) {
        this.chain = chain;
        this.sectionId = sectionId;
    }

    /** A page of its own. {@code source} says in a few words what was read. */
    public static Page page(String source, List<FittedChain> chains) {
        Page page = new Page("Volatility surface of " + source);
        for (int i = 0; i < chains.size(); i++) {
            FittedChain chain = chains.get(i);
            SurfaceReport report = new SurfaceReport(chain, "surface-" + (i + 1));
            page.section(report.sectionId, chain.surface().underlying(), chains.size() <= OPEN_UNDERLYINGS, () -> {
                report.appendTo(page);
                appendEdges(page, new SurfaceTables(chain, PAGE).edges(EDGES_SHOWN));
            });
        }
        return page;
    }

    public void appendTo(Page page) {
        SurfaceTables tables = new SurfaceTables(chain, PAGE);
        SurfacePlots plots = new SurfacePlots(chain);
        page.lead(tables.headline());
        chain.surface().warnings().forEach(page::warning);
        page.plots(plots.termStructure(), plots.forwards());
        appendByExpiry(page, tables.volatilities());
        page.note("These volatilities are a broker's: annual, over calendar time. An expiry leads to its smile.");
        appendByExpiry(page, tables.forwards());
        page.note(
                "The rate is the discount factor's, and the yield is what then takes the spot to the forward. A spot from"
                        + " another moment than the quotes shows as a yield at the near expiries.");
        List<Surface.Slice> slices = chain.surface().expiries();
        int openEvery = (slices.size() + OPEN_EXPIRIES - 1) / OPEN_EXPIRIES;
        for (int i = 0; i < slices.size(); i++) {
            Surface.Slice slice = slices.get(i);
            page.section(
                    idOfExpiry(i),
                    Words.time(slice.expiry()) + ": " + PAGE.fixed(chain.daysTo(slice), 1) + " days, "
                            + Numbers.count(slice.quotes(), "quote") + (slice.stale() ? ", stale" : ""),
                    i % openEvery == 0,
                    () -> page.plots(plots.smile(slice), plots.density(slice)));
        }
    }

    private void appendByExpiry(Page page, FigureTable table) {
        HtmlTable html = new HtmlTable(table.headings().toArray(String[]::new));
        for (int i = 0; i < table.rows().size(); i++) {
            html.linkedRow(idOfExpiry(i), table.rows().get(i).toArray(String[]::new));
        }
        page.subheading(table.title()).table(html);
    }

    private static void appendEdges(Page page, FigureTable edges) {
        if (!edges.rows().isEmpty()) {

            page.subheading(edges.title())
                    .table(edges.toHtml())
                    .note("The edge is how far the surface's price lies outside the spread, so these quotes are out of"
                            + " line with their neighbours.");
        }
    }

    private String idOfExpiry(int index) {
        return sectionId + "-expiry-" + (index + 1);
    }
}
