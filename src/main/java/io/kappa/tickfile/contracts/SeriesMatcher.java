package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the contracts that one underlying's quotes are for. Symbols change with each split and special dividend while
 * kappa's ids stay, so it follows every contract through the periods in order, once all the quotes have been read.
 */
final class SeriesMatcher {
    private final String underlying;
    private final KnownActions actions;
    private final TermChanges changes;
    private final List<KnownActions.Stated> rows;
    private final Set<String> rowIds;
    private final Set<String> remarks;
    private final Map<String, FollowedContract> stated = new LinkedHashMap<>();
    private final Set<String> withdrawn = new HashSet<>();
    private final Set<FollowedContract> onlyQuoted = new LinkedHashSet<>();
    private final Map<ContractChange, FollowedContract> byRow = new HashMap<>();
    private final Map<FollowedContract, QuotedSeries> firstSeries = new HashMap<>();
    private final List<Pending> pending = new ArrayList<>();
    private Map<Integer, Integer> periodsByDigit = Map.of();

    /**
     * Where a series' quotes go.
     *
     * @param unitsPerPremium what its prices are divided by, to be for one unit as it then trades
     * @param isNew whether a contract must be added for it, under its one id
     */
    record Match(QuotedSeries series, List<String> ids, double unitsPerPremium, boolean isNew) {}

    /** A match whose contracts may not have their ids yet. */
    private record Pending(
            QuotedSeries series, List<FollowedContract> contracts, double unitsPerPremium, boolean isNew) {}

    /** What the user should know of the matching is added to {@code remarks}. */
    SeriesMatcher(String underlying, KnownActions actions, List<KnownActions.Stated> rows, Set<String> remarks) {
        this.underlying = underlying;
        this.actions = actions;
        this.changes = actions.changesOf(underlying);
        this.rows = rows;
        this.remarks = remarks;
        rowIds = rows.stream()
                .map(KnownActions.Stated::change)
                .filter(Contract.class::isInstance)
                .map(ContractChange::id)
                .collect(Collectors.toSet());
    }

    /** A series that is left out has no match. Call this once. */
    List<Match> match(List<QuotedSeries> series) {
        assignDigits(series);
        for (int each = 0; each <= changes.lastPeriod(); each++) {
            int period = each;
            followed().forEach(contract -> contract.enter(period));
            rows.stream().filter(row -> row.period() == period).forEach(this::take);
            matchIn(
                    period,
                    series.stream().filter(one -> one.period() == period).toList());
        }
        nameNewContracts();
        return pending.stream()
                .map(match -> new Match(
                        match.series(),
                        match.contracts().stream()
                                .map(contract -> contract.id)
                                .distinct()
                                .toList(),
                        match.unitsPerPremium(),
                        match.isNew()))
                .toList();
    }

    /** What a row's option covered before any split adjusted it. Call this after {@link #match}. */
    double standardMultiplier(Contract row) {
        FollowedContract contract = Objects.requireNonNull(byRow.get(row));
        return row.multiplier() / changes.unitsPerListedUnit(contract.adjustedIn.get(0), contract.firstPeriod);
    }

    private List<FollowedContract> followed() {
        return Stream.concat(stated.values().stream(), onlyQuoted.stream()).toList();
    }

    private void assignDigits(List<QuotedSeries> series) {
        AdjustedRoots roots = new AdjustedRoots(changes);
        series.stream()
                .filter(one -> one.rootDigit() > 0)
                .forEach(one -> roots.see(one.rootDigit(), one.period(), one.expiry()));
        for (KnownActions.Stated row : rows) {
            if (row.change() instanceof Contract contract && rootDigit(contract) > 0) {
                roots.see(rootDigit(contract), row.period(), contract.expiry());
            }
        }
        try {
            periodsByDigit = roots.periodsByDigit();
        } catch (IllegalArgumentException e) {
            throw new KappaException(
                    "Among the options on " + underlying + ", " + e.getMessage()
                            + ". Add the missing split to --actions, or leave out the roots that something else adjusted.",
                    e);
        }
        periodsByDigit.forEach((digit, period) -> remarks.add(underlying + digit
                + " read as the options that the split of " + changes.startDate(period) + " adjusted"));
    }

    private int rootDigit(Contract row) {
        return OptionSymbol.parse(row.id())
                .map(option -> actions.rootDigit(option, underlying))
                .orElse(0);
    }

    private void take(KnownActions.Stated row) {
        String id = row.change().id();
        if (!(row.change() instanceof Contract contract)) {
            withdrawn.add(id);
            return;
        }
        FollowedContract followed = stated.get(id);
        if (withdrawn.remove(id) || followed == null || !followed.isAmendedBy(contract)) {
            boolean isFirst = followed == null;
            followed = new FollowedContract(
                    changes,
                    row.period(),
                    id,
                    contract.type(),
                    contract.strike(),
                    contract.expiry(),
                    adjustments(contract, row.period()));
            stated.put(id, followed);
            if (isFirst) {
                takeOverEarlierQuotes(followed);
            }
        }
        byRow.putIfAbsent(contract, followed);
    }

    private List<Integer> adjustments(Contract row, int period) {
        if (rootDigit(row) > 0) {
            Integer adjustedIn = periodsByDigit.get(rootDigit(row));
            if (adjustedIn == null) {
                throw new KappaException(
                        "The contract " + row.id() + " has a root that is older than the declared splits of "
                                + underlying + ", so its terms are not known. Add the earlier split to --actions.");
            }
            return List.of(adjustedIn);
        }
        boolean isOwnSymbol = OptionSymbol.parse(row.id())
                .filter(option -> option.strike() == row.strike())
                .isPresent();
        return isOwnSymbol
                ? List.of(TermChanges.NEVER_ADJUSTED)
                : FollowedContract.possibleAdjustments(row, period, changes);
    }

    /** A row in new terms may be for an option that was quoted before the action. It must not get a twin. */
    private void takeOverEarlierQuotes(FollowedContract row) {
        onlyQuoted.stream().filter(row::isSameOptionAs).findFirst().ifPresent(earlier -> {
            earlier.id = row.id;
            onlyQuoted.remove(earlier);
        });
    }

    private void matchIn(int period, List<QuotedSeries> all) {
        PeriodListings listings = new PeriodListings();
        Map<QuotedSeries, List<FollowedContract>> contractsBySeries = new LinkedHashMap<>();
        for (QuotedSeries series : all) {
            if (series.rootDigit() > 0 && !periodsByDigit.containsKey(series.rootDigit())) {
                remarks.add("quotes of " + series.option().root() + " left out, as no declared split gave that root");
            } else {
                contractsBySeries.put(series, listings.add(series, adjustedIn(series), strike(series)));
            }
        }
        followed().forEach(listings::offer);
        if (period > 0
                && changes.adjustsRoot(period)
                && !all.isEmpty()
                && all.stream().allMatch(series -> series.rootDigit() == 0)) {
            remarks.add("no root has a digit after the split of " + changes.startDate(period)
                    + ", so all strikes and prices are taken to be for one new unit of " + underlying);
        }
        contractsBySeries.forEach((series, contracts) -> settle(series, contracts, listings));
    }

    private void settle(QuotedSeries series, List<FollowedContract> onItsTerms, PeriodListings listings) {
        List<FollowedContract> withItsTerms = onItsTerms.stream()
                .filter(contract -> !isAnotherOption(contract, series))
                .toList();
        FollowedContract named = stated.get(series.id());
        boolean mayBeOwnId = series.naming() == QuotedSeries.Naming.ID_AND_TERMS;
        // An action hands a contract's old symbol on to another option, but a desk's own id stays.
        if (named != null && (named.wasRestated() ? mayBeOwnId && !listings.quotes(named) : withItsTerms.isEmpty())) {
            if (!mayBeOwnId) {
                named.expiry = series.expiry();
            }
            pending.add(new Pending(series, List.of(named), units(series), false));
        } else if (!withItsTerms.isEmpty()) {
            pending.add(new Pending(series, List.copyOf(withItsTerms), units(series), false));
        } else if (series.period() == 0 || series.expiry().isAfter(changes.start(series.period()))) {
            FollowedContract added = new FollowedContract(
                    changes,
                    series.period(),
                    "",
                    series.option().type(),
                    strike(series),
                    series.expiry(),
                    List.of(adjustedIn(series)));
            onlyQuoted.add(added);
            onItsTerms.add(added);
            firstSeries.put(added, series);
            pending.add(new Pending(series, List.of(added), units(series), true));
        }
    }

    /** SPXPM is not SPXW, though the two may share an expiry and a strike. A digit that a split has added is no other root. */
    private boolean isAnotherOption(FollowedContract contract, QuotedSeries series) {
        QuotedSeries first = firstSeries.get(contract);
        if (first != null) {
            return first.period() == series.period() && first.differsFrom(series);
        }
        return QuotedSeries.statesRoot(series.naming())
                && !contract.wasRestated()
                && series.rootDigit() == 0
                && OptionSymbol.parse(contract.id)
                        .filter(own -> !own.root().equals(series.option().root()))
                        .isPresent();
    }

    /** A new contract is called as its quotes are, unless a row or a contract of an earlier period has that id. */
    private void nameNewContracts() {
        Map<String, Integer> periodsById = new HashMap<>();
        for (Pending match : pending) {
            FollowedContract contract = match.contracts().get(0);
            if (!match.isNew() || !contract.id.isEmpty()) {
                continue;
            }
            int period = match.series().period();
            String id = match.series().id();
            for (int attempt = 1; rowIds.contains(id) || periodsById.getOrDefault(id, period) != period; attempt++) {
                id = match.series().id() + "@"
                        + (period == 0 ? "before-" + changes.startDate(1) : changes.startDate(period))
                        + (attempt == 1 ? "" : "-" + attempt);
            }
            if (periodsById.containsKey(id)) {
                // Two options of one period would share this id, as when they expire at different hours of one day.
                String dated = id + "@" + match.series().expiry();
                id = dated;
                for (int attempt = 2; periodsById.containsKey(id); attempt++) {
                    id = dated + "-" + attempt;
                }
            }
            periodsById.put(id, period);
            contract.id = id;
        }
    }

    private int adjustedIn(QuotedSeries series) {
        return periodsByDigit.getOrDefault(series.rootDigit(), TermChanges.NEVER_ADJUSTED);
    }

    private double units(QuotedSeries series) {
        return changes.unitsPerListedUnit(adjustedIn(series), series.period());
    }

    private double strike(QuotedSeries series) {
        return series.option().strike() / units(series);
    }
}
