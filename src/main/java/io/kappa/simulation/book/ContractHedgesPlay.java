package io.kappa.simulation.book;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.simulation.book.BookAccount.Outcome;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One play of a window, which chooses its books and holds them all under every strategy but the book's hedge. One engine
 * serves for that, as a contract's delta and psi depend neither on its position nor on the other contracts'.
 */
final class ContractHedgesPlay {
    private final MarketTape tape;
    private final Window window;
    private final TapePlayer player;
    private final Map<String, BookEntry> entries = new HashMap<>();

    /** A book, the steps over which it was held, and how it fared. */
    record HeldBook(List<Contract> positions, Window window, int start, Map<BookStrategy, Outcome> outcomes) {}

    /** Gives the books to hold at the present prices, or none if it is too early for that. */
    interface BookChooser {
        List<List<Contract>> choose(QuotedPrices prices, long endMicros);
    }

    ContractHedgesPlay(MarketTape tape, Window window) {
        this.tape = tape;
        this.window = window;
        player = new TapePlayer(tape, window.first(), HedgingSettings.Mode.CONTRACT, decision -> {
            if (decision instanceof BookEntry entry && entry.position() != 0) {
                entries.put(entry.contractId(), entry);
            }
        });
    }

    /** Empty if no book could be taken on in time. */
    List<HeldBook> run(BookChooser chooser) {
        tape.positions().forEach(position -> player.list(position.id()));
        long endMicros = tape.steps().get(window.last()).timeMicros();
        for (int step = window.first(); step <= window.latestStart(); step++) {
            player.play(step);
            List<List<Contract>> books =
                    step < window.earliestStart() ? List.of() : chooser.choose(player.prices, endMicros);
            if (!books.isEmpty()) {
                return hold(books, step);
            }
        }
        return List.of();
    }

    private List<HeldBook> hold(List<List<Contract>> books, int start) {
        books.stream()
                .flatMap(List::stream)
                .map(position -> position.withPosition(1))
                .distinct()
                .forEach(player::send);
        List<Accounts> all = books.stream().map(Accounts::new).toList();
        for (int step = start; step < window.last(); step++) {
            all.forEach(Accounts::hedge);
            all.forEach(Accounts::mark);
            player.play(step + 1);
        }
        all.forEach(Accounts::mark);
        return all.stream()
                .map(accounts -> new HeldBook(accounts.book, window, start, accounts.outcomes()))
                .toList();
    }

    /** One book's. */
    private final class Accounts {
        final List<Contract> book;
        private final Map<BookStrategy, BookAccount> byStrategy = new EnumMap<>(BookStrategy.class);
        private final BookAccount delta;
        private final PsiTrader psi;

        Accounts(List<Contract> book) {
            this.book = book;
            open(BookStrategy.NONE, book);
            open(BookStrategy.CLOSE, book).closeBook();
            delta = open(BookStrategy.DELTA, book);
            psi = new PsiTrader(open(BookStrategy.PSI, book), player.prices);
        }

        private BookAccount open(BookStrategy strategy, List<Contract> positions) {
            return byStrategy.computeIfAbsent(strategy, unused -> player.open(positions));
        }

        void hedge() {
            QuotedPrices prices = player.prices;
            double bookDelta = delta.bookLots().entrySet().stream()
                    .mapToDouble(held ->
                            held.getValue() * prices.terms(held.getKey()).multiplier() * prices.delta(held.getKey()))
                    .sum();
            delta.tradeShares(Math.rint(-bookDelta - delta.shares()));
            psi.follow(entries);
        }

        void mark() {
            byStrategy.values().forEach(BookAccount::mark);
        }

        Map<BookStrategy, Outcome> outcomes() {
            Map<BookStrategy, Outcome> outcomes = new EnumMap<>(BookStrategy.class);
            byStrategy.forEach((strategy, account) -> outcomes.put(strategy, account.outcome()));
            return outcomes;
        }
    }
}
