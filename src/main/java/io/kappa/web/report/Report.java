package io.kappa.web.report;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.fit.QuotePlots;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.RejectLog;
import io.kappa.web.summary.RunSummary;
import io.kappa.web.surface.FittedChain;
import io.kappa.web.surface.SurfaceReport;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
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
        Page page = new Page((run.count(OptionPrice.class) == 0 ? "Calibration of " : "Replay of ") + source);
        page.note("σ is the annual volatility over trading hours, and τ the time for which returns stay correlated."
                + " The figures are those of each instrument's last calibration. Times are in UTC.");
        List<InstrumentReport> all = new ArrayList<>();
        int roomForContracts = MAX_CONTRACTS;
        List<InstrumentSummary> listed =
                run.instruments().stream().limit(MAX_INSTRUMENTS).toList();
        for (InstrumentSummary instrument : listed) {
            all.add(new InstrumentReport(
                    instrument.fit(),
                    new QuotesReport(instrument.quotes(), roomForContracts),
                    new OptionsReport(instrument.contracts().values(), instrument.book(), roomForContracts)));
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
        PortfolioReport.appendOverview(page, listed);
        appendOverview(page, all, detailed);
        for (int i = 0; i < all.size(); i++) {
            InstrumentReport instrument = all.get(i);
            if (detailed.contains(instrument.symbol())) {
                String id = sectionId(i);
                InstrumentSummary summary = listed.get(i);
                boolean isOpen = all.size() <= OPEN_SECTIONS;
                page.section(id, instrument.symbol(), isOpen, () -> {
                    PortfolioReport.appendTo(page, summary);
                    instrument.appendTo(page);
                    appendSmiles(page, summary, id, isOpen);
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
        page.heading("Instruments").table(table);
        if (all.size() > detailed.size()) {
            page.note(MAX_SECTIONS + " of the " + Numbers.count(all.size()) + " instruments have plots below:"
                    + " those with options, then those with the most ticks.");
        }
    }

    /** All expiries' smiles can take a megabyte of the page, so a report of many instruments has only a few of each. */
    private static void appendSmiles(Page page, InstrumentSummary instrument, String sectionId, boolean hasRoomForAll) {
        Surface surface = instrument.surface();
        Collection<BookEntry> chain = instrument.quotes().lastFullChain();
        QuotePlots quoted = new QuotePlots(chain);
        if (!hasRoomForAll && !quoted.expiries().isEmpty()) {
            page.plots(quoted.overview().toArray(Plot[]::new))
                    .note("A report of up to " + OPEN_SECTIONS
                            + " instruments has every expiry's smile, and the surface.");
        } else if (hasRoomForAll && surface != null && !surface.expiries().isEmpty()) {
            page.subheading("The last surface");
            new SurfaceReport(new FittedChain(surface, chain), sectionId).appendTo(page);
            quoted.terms().ifPresent(page::plots);
        } else {
            quoted.terms().ifPresent(page::plots);
            List<Instant> expiries = quoted.expiries();
            for (int i = 0; i < expiries.size(); i++) {
                Instant expiry = expiries.get(i);
                page.section(
                        sectionId + "-expiry-" + (i + 1),
                        "Expiry " + Words.minute(expiry),
                        i == 0,
                        () -> quoted.smile(expiry).ifPresent(page::plots));
            }
        }
    }

    private static void appendRejects(Page page, RejectLog.Summary summary) {
        if (summary.total() == 0) {
            return;
        }
        HtmlTable table = new HtmlTable("Reason", "Count", "The latest " + REJECT_EXAMPLES).endingInProse();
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
