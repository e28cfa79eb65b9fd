package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.simulation.book.ContractHedgesPlay.BookChooser;
import io.kappa.simulation.book.ContractHedgesPlay.HeldBook;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Holds books on one underlying under every {@link BookStrategy}. That takes one play of the chain for each window, and
 * one more for each book. The plays share the cores, and their order changes no result.
 */
public final class BookBacktest {
    private final MarketTape tape;
    private final List<Window> windows;
    private final int booksPerWindow;
    private final BookChooser chooser;

    private BookBacktest(MarketTape tape, List<Window> windows, int booksPerWindow, BookChooser chooser) {
        this.tape = tape;
        this.windows = windows;
        this.booksPerWindow = booksPerWindow;
        this.chooser = chooser;
    }

    /** Holds the tape's own positions, from the first moment at which all have a price to the tape's end. */
    public static BookBacktest ofPositions(MarketTape tape) {
        return new BookBacktest(tape, Window.whole(tape), 1, (prices, endMicros) -> {
            List<Contract> book = tape.positions().stream()
                    .filter(position -> Micros.of(position.expiry()) > prices.timeMicros())
                    .map(position -> prices.terms(position.id()))
                    .toList();
            boolean isReady = book.stream().allMatch(position -> prices.isPriced(position.id()))
                    && book.stream().anyMatch(position -> prices.mark(position.id()) > 0);
            return isReady ? List.of(book) : List.of();
        });
    }

    public static BookBacktest of(MarketTape tape, RandomBooks books) {
        return new BookBacktest(
                tape,
                Window.rolling(tape, books.sessions(), books.startEverySessions()),
                books.booksPerWindow(),
                books::draw);
    }

    /** How many plays it takes. None means that the tape is too short for one window. */
    public int plays() {
        return windows.size() * (1 + booksPerWindow);
    }

    /** Empty if no book could be taken on. {@code afterPlay} is called from several threads. */
    public Optional<BookReport.Part> run(Runnable afterPlay) {
        List<HeldBook> books =
                inParallel(windows, window -> new ContractHedgesPlay(tape, window).run(chooser), afterPlay).stream()
                        .flatMap(List::stream)
                        .toList();
        List<BookAccount.Outcome> hedged = inParallel(books, book -> new BookHedgePlay(tape, book).run(), afterPlay);
        for (int i = 0; i < books.size(); i++) {
            books.get(i).outcomes().put(BookStrategy.BOOK, hedged.get(i));
        }
        if (books.isEmpty()) {
            return Optional.empty();
        }
        List<BookResult> results = new BookStatistics(tape, books).results();
        return Optional.of(new BookReport.Part(
                tape.symbol(),
                timeOf(books.get(0).start()),
                timeOf(books.get(books.size() - 1).window().last()),
                windows.size() - results.get(0).windows(),
                tape.settings().hedging().riskPrice(),
                results));
    }

    private static <T, R> List<R> inParallel(List<T> tasks, Function<T, R> play, Runnable afterPlay) {
        return tasks.parallelStream()
                .map(task -> {
                    R result = play.apply(task);
                    afterPlay.run();
                    return result;
                })
                .toList();
    }

    private Instant timeOf(int step) {
        return Micros.toInstant(tape.steps().get(step).timeMicros());
    }
}
