package io.kappa.tickfile.layout;

import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.DayOrderVote;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Settles a file's dates: the order of day and month, and the date itself where the rows have only a clock. */
final class Dates {
    private static final String ORDER_REMEDY = "Add --day-order day-first or --day-order month-first.";

    private final Sample sample;
    private final Hints hints;
    private final FileName name;
    private final @Nullable LocalDate inTitle;

    Dates(Sample sample, Hints hints) {
        this.sample = sample;
        this.hints = hints;
        name = sample.name();
        inTitle = new Titles(sample).date().orElse(null);
    }

    /** Whether the user, a title or the file's name gives a date. */
    boolean isKnown() {
        return hints.date() != null
                || inTitle != null
                || name.date(DayOrder.DAY_FIRST).isPresent()
                || name.date(DayOrder.MONTH_FIRST).isPresent();
    }

    /** The date that goes with a column of clocks. */
    LocalDate ofFile(Column clock, Consumer<String> notes) {
        LocalDate date =
                hints.date() != null ? hints.date() : inTitle != null ? agreedWithName(inTitle) : requireInName(clock);
        notes.accept(
                "on " + date + (hints.date() != null ? "" : inTitle != null ? " by the title" : " by the file's name"));
        return date;
    }

    private LocalDate agreedWithName(LocalDate date) {
        if (inName().filter(other -> !other.equals(date)).isPresent()) {
            throw sample.doubt("the title and the file's name give different dates", "Give the right one with --date.");
        }
        return date;
    }

    private LocalDate requireInName(Column clock) {
        if (!isKnown()) {
            throw sample.doubt(
                    "the time " + clock.example() + " has no date, and the file's name gives none",
                    "Add --date, such as --date 2024-01-31.");
        }
        return inName().orElseThrow(() -> sample.doubt(
                "the date in the file's name could be day first or month first",
                "Add --day-order day-first or --day-order month-first, or give it with --date."));
    }

    /** Reads as far into the file as it takes. Null if the order does not matter; otherwise a note says which it is. */
    @Nullable
    DayOrder orderOf(Column column, boolean intraday, Consumer<String> notes) {
        if (!column.holds(Content.DATE) && !column.holds(Content.DATE_TIME)) {
            return hints.dayOrder();
        }
        DayOrderVote vote = new DayOrderVote();
        column.values().forEach(vote::add);
        if (hints.dayOrder() == null && !vote.hasSeenEnough()) {
            vote = voteOfWholeFile(column);
        }
        if (!vote.matters()) {
            return hints.dayOrder();
        }
        refuseShortYearFirst(column);
        DayOrder order = hints.dayOrder() != null ? hints.dayOrder() : decide(vote, column, intraday);
        notes.accept(order == DayOrder.DAY_FIRST ? "day first" : "month first");
        return order;
    }

    /** The order that this column proves, wherever in the file. */
    Optional<DayOrder> orderShownBy(Column column) {
        DayOrderVote vote = voteOfWholeFile(column);
        return vote.matters() && !vote.isContradictory() ? vote.shown() : Optional.empty();
    }

    private DayOrderVote voteOfWholeFile(Column column) {
        DayOrderVote vote = new DayOrderVote();
        sample.search(column, value -> {
            vote.add(value);
            return vote.hasSeenEnough();
        });
        return vote;
    }

    /** 24-01-02 and 24-01-03 are two days of 2024 rather than one day in each of two years. */
    private void refuseShortYearFirst(Column column) {
        List<String> dates = column.values().stream()
                .filter(value -> value.matches("\\d\\d[-/.]\\d\\d[-/.]\\d\\d(\\D.*)?"))
                .map(value -> value.substring(0, "yy-MM-dd".length()))
                .distinct()
                .toList();
        long months = dates.stream()
                .map(date -> date.substring(0, "yy-MM".length()))
                .distinct()
                .count();
        if (months > 0 && dates.size() >= 2 * months) {
            throw sample.doubt(
                    "the date " + column.example() + " seems to start with its year",
                    "Give its form with --time-format, such as 'yy-MM-dd HH:mm:ss'.");
        }
    }

    private DayOrder decide(DayOrderVote vote, Column column, boolean intraday) {
        if (vote.isContradictory()) {
            throw sample.doubt("some dates in " + column.label() + " are day first and some month first", ORDER_REMEDY);
        }
        return vote.shown()
                .or(() -> inName().flatMap(date -> vote.reaching(date.toEpochDay())))
                .or(() -> intraday ? vote.closestTogether() : Optional.empty())
                .orElseThrow(() -> sample.doubt(
                        "the date " + column.example() + " could be day first or month first, and no other settles it",
                        ORDER_REMEDY));
    }

    Optional<LocalDate> inName() {
        if (hints.dayOrder() != null) {
            return name.date(hints.dayOrder());
        }
        Optional<LocalDate> monthFirst = name.date(DayOrder.MONTH_FIRST);
        Optional<LocalDate> dayFirst = name.date(DayOrder.DAY_FIRST);
        if (dayFirst.isEmpty() || monthFirst.isEmpty() || dayFirst.equals(monthFirst)) {
            return monthFirst.or(() -> dayFirst);
        }
        return Taq.isInName(name) ? monthFirst : Optional.empty();
    }
}
