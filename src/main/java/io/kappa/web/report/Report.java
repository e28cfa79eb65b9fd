package io.kappa.web.report;

import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.RejectLog;
import io.kappa.web.summary.RunSummary;
import io.kappa.web.surface.FittedChain;
import io.kappa.web.surface.SurfaceReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a run up as one page. */
public final class Report {
    static final int MAX_INSTRUMENTS = 20_000;
    static final int MAX_SECTIONS = 100;
    static final int MAX_CONTRACTS = 10_000;

    private static final int OPEN_SECTIONS = 5;
    private static final int REJECT_EXAMPLES = 3;

    private Report() {}

    /** {@code source} says in a few words what was read. */
    public static Page of(String source, RunSummary run) {
        Page page = new Page("Calibration of " + source);
        page.note("σ is the annual volatility over trading hours, and τ the time for which returns stay correlated."
                + " The figures are those of each instrument's last calibration. Times are in UTC.");
        List<InstrumentReport> all = new ArrayList<>();
        int roomForContracts = MAX_CONTRACTS;
        List<InstrumentSummary> listed =
                run.instruments().stream().limit(MAX_INSTRUMENTS).toList();
        for (InstrumentSummary instrument : listed) {
            all.add(new InstrumentReport(
                    instrument.fit(),
                    new QuotesReport(instrument.quotes()),
                    new OptionsReport(instrument.contracts().values(), roomForContracts)));
            roomForContracts =
                    Math.max(0, roomForContracts - instrument.contracts().size());
        }
        Set<String> detailed = all.stream()
                .sorted(InstrumentReport.MOST_INTERESTING_FIRST)
                .limit(MAX_SECTIONS)
                .map(InstrumentReport::symbol)
                .collect(Collectors.toSet());
        if (run.instruments().size() > all.size()) {
            page.warning("Only the first " + Numbers.count(MAX_INSTRUMENTS) + " instruments are listed.");
        }
        appendOverview(page, all, detailed);
        for (int i = 0; i < all.size(); i++) {
            InstrumentReport instrument = all.get(i);
            if (detailed.contains(instrument.symbol())) {
                String id = sectionId(i);
                InstrumentSummary summary = listed.get(i);
                boolean isOpen = all.size() <= OPEN_SECTIONS;
                page.section(id, instrument.symbol(), isOpen, () -> {
                    instrument.appendTo(page);
                    // A surface can take a megabyte of the page.
                    if (isOpen) {
                        appendSurface(page, summary, id);
                    }
                });
            }
        }
        appendRejects(page, run.rejects().summary());
        return page;
    }

    private static void appendOverview(Page page, List<InstrumentReport> all, Set<String> detailed) {
        if (all.isEmpty()) {
            page.warning("No instrument was calibrated, as no tick could be used. If the ticks fell outside trading"
                    + " hours, check that --calendar names the venue, and --zone the zone of the file's times.");
        }

        if (all.size() < 2) {
            return;
        }
        HtmlTable table = InstrumentReport.overviewTable();
        for (int i = 0; i < all.size(); i++) {
            if (detailed.contains(all.get(i).symbol())) {
                table.linkedRow(sectionId(i), all.get(i).overviewRow());
            } else {
                table.row(all.get(i).overviewRow());
            }
        }
        page.table(table);
        if (all.size() > detailed.size()) {
            page.note(MAX_SECTIONS + " of the " + Numbers.count(all.size()) + " instruments have plots below:"
                    + " those with options, then those with the most ticks.");
        }
    }

    private static void appendSurface(Page page, InstrumentSummary instrument, String sectionId) {
        Surface surface = instrument.surface();
        if (surface != null && !surface.expiries().isEmpty()) {
            page.subheading("The last surface");
            new SurfaceReport(new FittedChain(surface, instrument.quotes().lastFullChain()), sectionId).appendTo(page);
        }
    }

    private static void appendRejects(Page page, RejectLog.Summary summary) {
        if (summary.total() == 0) {
            return;
        }
        HtmlTable table = new HtmlTable("Reason", "Count", "Latest examples").endingInProse();
        summary.byReason().forEach((reason, count) -> {
            List<String> examples = summary.latest().stream()
                    .filter(entry -> entry.reason().equals(reason))
                    .limit(REJECT_EXAMPLES)
                    .map(Report::describe)
                    .toList();
            table.row(reason, Numbers.count(count), String.join("\n", examples));
        });
        page.heading("Rejects").table(table);
    }

    private static String describe(RejectLog.Entry reject) {
        String line = reject.partition() == null && reject.offset() != null ? ":" + reject.offset() : "";
        String place = Stream.of(
                        reject.source() == null ? null : reject.source() + line,
                        reject.symbol(),
                        reject.time() == null ? null : Words.time(reject.time()))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(", "));
        return place.isEmpty() ? reject.detail() : place + ": " + reject.detail();
    }

    private static String sectionId(int index) {
        return "instrument-" + (index + 1);
    }
}
