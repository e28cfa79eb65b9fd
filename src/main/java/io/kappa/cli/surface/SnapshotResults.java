package io.kappa.cli.surface;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.text.Numbers;
import io.kappa.tickfile.contracts.ChainSnapshot;
import io.kappa.web.summary.RejectLog;
import io.kappa.web.surface.FittedChain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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
                .filter(found -> found.expiries().stream().anyMatch(slice -> slice.quotes() > 0))
                .map(found -> new FittedChain(found, book.values()));
    }

    String whyNotFitted() {
        long twoSided =
                snapshot.quotes().stream().filter(SnapshotResults::hasTwoSides).count();
        String remedy = twoSided == 0
                ? "Check that the chain was saved while it was quoted, and name its bid and ask with --quote-columns."
                : "Those are too few, or break the bounds of a price: check --spot, --time and --premium-unit.";
        return "No surface of " + snapshot.underlying() + " could be fitted at "
                + Micros.toInstant(snapshot.timeMicros())
                + ". It has " + Numbers.count(snapshot.quotes().size(), "quote") + ", of which "
                + Numbers.count(twoSided) + " had a bid above 0 and an ask that is no lower. " + remedy;
    }

    private static boolean hasTwoSides(OptionQuote quote) {
        return quote.bid() != null && quote.ask() != null && quote.bid() > 0 && quote.ask() >= quote.bid();
    }
}
