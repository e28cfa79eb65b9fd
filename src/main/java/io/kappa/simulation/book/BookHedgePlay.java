package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Publication;
import io.kappa.simulation.book.ContractHedgesPlay.HeldBook;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One play of a window with one book in the engine, whose orders are filled at the quotes of their time. */
final class BookHedgePlay {
    private final MarketTape tape;
    private final HeldBook book;
    private final TapePlayer player;
    private final List<Orders.Leg> firstLegs = new ArrayList<>();
    private @Nullable BookAccount account;

    BookHedgePlay(MarketTape tape, HeldBook book) {
        this.tape = tape;
        this.book = book;
        player = new TapePlayer(tape, book.window().first(), HedgingSettings.Mode.BOOK, this::onDecision);
    }

    BookAccount.Outcome run() {
        book.positions().forEach(position -> player.list(position.id()));
        // The positions take effect together, so that the engine never hedges a part of the book.
        Instant start = Micros.toInstant(tape.steps().get(book.start()).timeMicros());
        book.positions().forEach(position -> player.send(position.withEffectiveFrom(start)));
        for (int step = book.window().first(); step <= book.start(); step++) {
            player.play(step);
        }
        BookAccount opened = player.open(book.positions());
        account = opened;
        firstLegs.forEach(this::fill);
        opened.mark();
        for (int step = book.start() + 1; step <= book.window().last(); step++) {
            player.play(step);
            opened.mark();
        }
        return opened.outcome();
    }

    /** As under the other strategies, nothing is traded at the last prices: it could no longer change the gain. */
    private void onDecision(Publication decision) {
        long endMicros = tape.steps().get(book.window().last()).timeMicros();
        if (decision instanceof Orders orders && player.prices.timeMicros() < endMicros) {

            orders.legs().forEach(this::fill);
        }
    }

    private void fill(Orders.Leg leg) {
        if (account == null) {
            firstLegs.add(leg);
        } else if (leg.contractId() == null) {
            account.tradeShares(leg.quantity());
        } else {
            account.tradeOption(leg.contractId(), leg.quantity());
        }
    }
}
