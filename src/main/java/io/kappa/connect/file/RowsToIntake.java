package io.kappa.connect.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.connect.Intake;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.live.StreamListener;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Hands what a stream's rows give to an {@link Intake}: the wanted symbols only, and each contract before its first quote. */
final class RowsToIntake implements StreamListener {
    private final Intake intake;
    private final Set<String> wanted;
    private final Set<String> leftOut = new HashSet<>();
    private final Set<Contract> listed = new HashSet<>();
    private final List<Contract> unlisted = new ArrayList<>();

    /** Listing contracts reads their topic, so those of one piece go together, and what follows the first waits for that. */
    private final List<Runnable> behindListing = new ArrayList<>();

    private boolean hasKeptAny;

    /** No {@code symbols} means all. */
    RowsToIntake(Intake intake, List<String> symbols) {
        this.intake = intake;
        wanted = Set.copyOf(symbols);
    }

    @Override
    public void tick(String symbol, long timeMicros, double price) {
        if (!keeps(symbol)) {
            return;
        }
        if (unlisted.isEmpty()) {
            intake.tick(symbol, timeMicros, price);
        } else {
            behindListing.add(() -> intake.tick(symbol, timeMicros, price));
        }
    }

    @Override
    public void quote(String underlying, OptionQuote quote, @Nullable Contract contract) {
        if (!keeps(underlying)) {
            return;
        }
        if (contract != null && listed.add(contract)) {
            unlisted.add(contract);
        }
        if (unlisted.isEmpty()) {
            intake.send(underlying, quote);
        } else {
            behindListing.add(() -> intake.send(underlying, quote));
        }
    }

    /** A symbol in another spelling would otherwise give a feed that sends nothing, and says nothing. */
    private boolean keeps(String symbol) {
        boolean isWanted = wanted.isEmpty() || wanted.contains(symbol);
        hasKeptAny |= isWanted;
        if (!hasKeptAny && leftOut.size() < 3 && leftOut.add(symbol)) {
            intake.note("The rows of " + symbol + " are left out, as --symbols does not name it.");
        }
        return isWanted;
    }

    @Override
    public void skipped(BadRow row) {
        ByteBuffer raw = ByteBuffer.wrap(row.text().getBytes(UTF_8));
        intake.reject(RejectReason.BAD_ROW.reject(row.cause(), null).from(row.file(), null, row.line(), raw));
    }

    @Override
    public void note(String line) {
        intake.note(line);
    }

    /** Call after each piece. */
    void flush() {
        if (!unlisted.isEmpty()) {
            intake.list(List.copyOf(unlisted));
            unlisted.clear();
            behindListing.forEach(Runnable::run);
            behindListing.clear();
        }
    }
}
