package io.kappa.cli.surface;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.contracts.ChainSnapshot;
import io.kappa.web.summary.RejectLog;
import io.kappa.web.surface.FittedChain;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the engine makes of one snapshot: its last surface, and each contract's last entry. */
final class SnapshotResults implements Consumer<Publication> {
    private final ChainSnapshot snapshot;
    private final Map<String, BookEntry> book = new HashMap<>();
    private final RejectLog rejects = new RejectLog();
    private @Nullable Surface surface;

    SnapshotResults(ChainSnapshot snapshot) {
        this.snapshot = snapshot;
    }

    @Override
    public void accept(Publication output) {
        if (output instanceof Surface latest) {
            surface = latest;
        } else if (output instanceof BookEntry entry && entry.state() == ContractState.LIVE) {
            book.put(entry.contractId(), entry);
        } else if (output instanceof Reject reject) {
            rejects.add(reject);
        }
    }

    List<String> rejects() {
        return rejects.lines();
    }

    Optional<FittedChain> fitted() {
        return Optional.ofNullable(surface)
                .filter(found -> !found.expiries().isEmpty())
                .map(found -> new FittedChain(found, book.values()));
    }

    String whyNotFitted() {
        Map<OptionQuote.Problem, Long> problems = new TreeMap<>();
        for (BookEntry entry : book.values()) {
            if (entry.quoteProblem() != null) {
                problems.merge(entry.quoteProblem(), 1L, Long::sum);
            }
        }
        long expiries = book.values().stream().map(BookEntry::expiry).distinct().count();
        return "No surface of " + snapshot.underlying() + " could be fitted to the "
                + Numbers.count(snapshot.quotes().size(), "quote") + " of " + Micros.toInstant(snapshot.timeMicros())
                + ", over " + Numbers.count(expiries) + (expiries == 1 ? " expiry" : " expiries")
                + problems.entrySet().stream()
                        .map(problem -> "; " + Words.of(problem.getKey().name()).toLowerCase(Locale.ROOT) + ": "
                                + Numbers.count(problem.getValue()))
                        .collect(Collectors.joining())
                + ". "
                + (surface == null
                        ? ""
                        : surface.warnings().stream()
                                .map(warning -> warning + " ")
                                .collect(Collectors.joining()))
                + "An expiry needs bids and asks at several strikes. If the file has them, check --spot, --time and"
                + " --premium-unit.";
    }
}
