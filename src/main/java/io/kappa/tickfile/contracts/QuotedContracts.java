package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.PremiumUnit;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.layout.QuoteHints;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contracts that quotes are for: those of a contracts file where they fit, and else those that the quotes name.
 * While the files are read it only gives each series a key. {@link #resolve} then says what each key stands for.
 */
final class QuotedContracts {
    /** In place of a key, for a quote that is left out. */
    static final int NO_KEY = 0;

    private static final int MAX_CONTRACTS = 200_000;

    final List<Contract> added = new ArrayList<>();
    final List<String> takenAsEuropean = new ArrayList<>();

    private final SortedTicks ticks;
    private final KnownActions actions;
    private final QuoteHints hints;
    private final Function<String, PremiumUnit> units;
    private final Set<String> remarks;
    private final Map<String, List<ContractChange>> rowsByUnderlying;
    private final Map<String, Set<String>> underlyingsById = new HashMap<>();
    private final Map<String, Chain> chains = new LinkedHashMap<>();
    private final Map<List<String>, Integer> keysById = new HashMap<>();
    private final Set<List<String>> quotedIds = new HashSet<>();
    private int keyCount;

    /**
     * Where a row's quote goes: to the key of the sorted ticks that suits its time.
     *
     * @param terms null where the row has only an id
     * @param series the option as the row names it, with no regard to actions; null where {@code terms} is
     */
    record Target(
            String underlying,
            LongToIntFunction keyAt,
            @Nullable Contract terms,
            @Nullable QuotedSeries series) {
        boolean isOnCoin() {
            return series != null && series.option().isOnCoin();
        }
    }

    /** What tells series apart. {@code name} is a contract's id, a vendor's id or a root, where the row has one. */
    private record Listing(int period, int rootDigit, OptionType type, double strike, Instant expiry, String name) {}

    /** One underlying's series so far, and what the pipeline already has of it. */
    private record Chain(Map<Listing, QuotedSeries> series, List<KnownActions.Stated> sentBefore, Set<String> rowIds) {}

    private record Addition(int key, Contract contract, boolean isTakenAsEuropean) {}

    /** What the user should know of the matching is added to {@code remarks}. */
    QuotedContracts(
            SortedTicks ticks,
            List<ContractChange> rows,
            KnownActions actions,
            QuoteHints hints,
            Function<String, PremiumUnit> units,
            Set<String> remarks) {
        this.ticks = ticks;
        this.actions = actions;
        this.hints = hints;
        this.units = units;
        this.remarks = remarks;
        rowsByUnderlying = rows.stream().collect(Collectors.groupingBy(ContractChange::underlying));
        rows.stream()
                .filter(Contract.class::isInstance)
                .forEach(row -> underlyingsById
                        .computeIfAbsent(row.id(), id -> new HashSet<>())
                        .add(row.underlying()));
    }

    /** Empty unless the contracts file has this id on just one. */
    String underlyingOf(String id) {
        Set<String> underlyings = underlyingsById.getOrDefault(id, Set.of());
        return underlyings.size() == 1 ? underlyings.iterator().next() : "";
    }

    /** Any one of the underlying's contracts, for the terms that they share. Call this after {@link #resolve}. */
    Optional<Contract> anyOn(String underlying) {
        return Stream.concat(added.stream().filter(each -> each.underlying().equals(underlying)), rowsOn(underlying))
                .filter(Contract.class::isInstance)
                .map(Contract.class::cast)
                .findFirst();
    }

    /** For kappa's own id, which no action changes. */
    Target byId(String underlying, String id) {
        Checks.requireName("the underlying", underlying);
        Checks.requireName("the contract's id", id);
        int key = keysById.computeIfAbsent(List.of(underlying, id), unused -> newKey(underlying));
        assign(key, underlying, List.of(id), 1);
        return new Target(underlying, timeMicros -> key, null, null);
    }

    Target byTerms(
            String underlying,
            String id,
            QuotedSeries.Naming naming,
            OptionSymbol option,
            Instant expiry,
            @Nullable ExerciseStyle style) {
        // Terms that no contract could have must make a bad row now, while its line is known.
        Contract terms = Contract.of(id, underlying, option.type(), option.strike(), expiry);
        Chain chain = chains.computeIfAbsent(underlying, this::newChain);
        TermChanges changes = actions.changesOf(underlying);
        int firstPeriod = actions.currentPeriod(underlying).orElse(0);
        int digit = actions.rootDigit(option, underlying);
        String name = chain.rowIds().contains(id) || naming == QuotedSeries.Naming.ID_AND_TERMS
                ? id
                : QuotedSeries.statesRoot(naming) ? option.root() : "";
        int[] keysByPeriod = new int[changes.lastPeriod() + 1];
        return new Target(
                underlying,
                timeMicros -> {
                    int period = changes.periodAt(timeMicros);
                    if (period < firstPeriod) {
                        remarks.add("quotes from before " + changes.start(firstPeriod) + " left out, as " + underlying
                                + " has had other terms since");
                        return NO_KEY;
                    }
                    if (changes.isBetweenTerms(timeMicros)) {
                        remarks.add("quotes before the open of " + changes.startDate(period + 1)
                                + " left out, as the terms of " + underlying + " change that day");
                        return NO_KEY;
                    }
                    if (keysByPeriod[period] == NO_KEY) {
                        keysByPeriod[period] = chain.series()
                                .computeIfAbsent(
                                        new Listing(period, digit, terms.type(), terms.strike(), expiry, name),
                                        unused -> new QuotedSeries(
                                                newKey(underlying), period, id, naming, option, digit, expiry, style))
                                .key();
                    }
                    return keysByPeriod[period];
                },
                terms,
                new QuotedSeries(NO_KEY, 0, id, naming, option, digit, expiry, style));
    }

    /** With no action to follow, the pipeline's contracts do not count: quotes reach them under their ids anyway. */
    private Chain newChain(String underlying) {
        List<KnownActions.Stated> sent = actions.sentBefore(underlying);
        List<KnownActions.Stated> followed = actions.changesOf(underlying).isEmpty() ? List.of() : sent;
        Set<String> rowIds = Stream.concat(followed.stream().map(KnownActions.Stated::change), rowsOn(underlying))
                .map(ContractChange::id)
                .collect(Collectors.toSet());
        return new Chain(new LinkedHashMap<>(), followed, rowIds);
    }

    private Stream<ContractChange> rowsOn(String underlying) {
        return rowsByUnderlying.getOrDefault(underlying, List.of()).stream();
    }

    /** Call once, after the last quote. */
    void resolve() {
        List<Addition> additions = new ArrayList<>();
        chains.forEach((underlying, chain) -> resolve(underlying, chain, additions));
        // Keys count down, so this is the order in which the files first name the options.
        additions.sort(Comparator.comparingInt(Addition::key).reversed());
        for (Addition addition : additions) {
            added.add(addition.contract());
            if (addition.isTakenAsEuropean()) {
                takenAsEuropean.add(addition.contract().id());
            }
        }
    }

    private void resolve(String underlying, Chain chain, List<Addition> additions) {
        List<QuotedSeries> series = List.copyOf(chain.series().values());
        int arrivalPeriod = actions.currentPeriod(underlying)
                .orElseGet(() ->
                        series.stream().mapToInt(QuotedSeries::period).min().orElse(0));
        SeriesMatcher matcher = new SeriesMatcher(
                underlying,
                actions,
                Stream.concat(
                                chain.sentBefore().stream(),
                                rowsToFollow(underlying).map(row -> actions.stated(row, arrivalPeriod)))
                        .toList(),
                remarks);
        List<SeriesMatcher.Match> matches = matcher.match(series);
        Optional<Contract> template = Stream.concat(
                        rowsOn(underlying), chain.sentBefore().stream().map(KnownActions.Stated::change))
                .filter(Contract.class::isInstance)
                .map(Contract.class::cast)
                .findFirst()
                .map(row -> row.withMultiplier(matcher.standardMultiplier(row)));
        for (SeriesMatcher.Match match : matches) {
            assign(match.series().key(), underlying, match.ids(), match.unitsPerPremium());
            if (match.isNew()) {
                additions.add(addition(underlying, match, template));
            }
        }
    }

    /** In the order in which they are sent. Where no action changes terms, an id has those of its first row. */
    private Stream<ContractChange> rowsToFollow(String underlying) {
        if (actions.changesOf(underlying).isEmpty()) {
            Map<String, ContractChange> firstById = new LinkedHashMap<>();
            rowsOn(underlying).filter(Contract.class::isInstance).forEach(row -> firstById.putIfAbsent(row.id(), row));
            return firstById.values().stream();
        }
        return rowsOn(underlying)
                .sorted(Comparator.comparing(
                        ContractChange::effectiveFrom, Comparator.nullsFirst(Comparator.<Instant>naturalOrder())));
    }

    /** The contract for an option of a stream, which cannot wait for {@link #resolve}. */
    Contract listed(String underlying, QuotedSeries series) {
        SeriesMatcher.Match match = new SeriesMatcher.Match(series, List.of(series.id()), 1, true);
        Addition addition = addition(underlying, match, Optional.empty());
        if (addition.isTakenAsEuropean()) {
            remarks.add("options taken as European, which --style changes");
        }
        return addition.contract();
    }

    /** A new contract takes the terms that quotes do not state from the template, if there is one. */
    private Addition addition(String underlying, SeriesMatcher.Match match, Optional<Contract> template) {
        QuotedSeries series = match.series();
        OptionSymbol option = series.option();
        Contract like = template.orElseGet(
                () -> Contract.of(series.id(), underlying, option.type(), option.strike(), series.expiry()));
        try {
            Contract contract = new Contract(
                    match.ids().get(0),
                    underlying,
                    option.type(),
                    option.strike() / match.unitsPerPremium(),
                    series.expiry(),
                    Objects.requireNonNullElse(hints.rate(), like.rate()),
                    Objects.requireNonNullElse(hints.dividendYield(), like.yield()),
                    0,
                    null,
                    null,
                    // This tells the engine that the terms already allow for the action.
                    series.period() == 0 ? null : actions.changesOf(underlying).start(series.period()),
                    styleOf(series, like),
                    like.multiplier() * match.unitsPerPremium(),
                    like.underlyingKind(),
                    null);
            return new Addition(
                    series.key(),
                    contract,
                    series.style() == null
                            && hints.style() == null
                            && like.style() == ExerciseStyle.EUROPEAN
                            && isOnShare(option, underlying));
        } catch (IllegalArgumentException e) {
            throw new KappaException(
                    "The quotes of " + series.id() + " give no valid contract after the actions of " + underlying + ": "
                            + e.getMessage() + ". Check the actions, or leave those quotes out.",
                    e);
        }
    }

    /** One file may hold options on shares and on an index, and the flag that the former need would spoil the latter. */
    private ExerciseStyle styleOf(QuotedSeries series, Contract like) {
        if (series.style() != null) {
            return series.style();
        }
        if (hints.style() == ExerciseStyle.AMERICAN && !isOnShare(series.option(), like.underlying())) {
            remarks.add("--style not used for " + like.underlying() + ", whose options are listed as European");
            return like.style();
        }
        return Objects.requireNonNullElse(hints.style(), like.style());
    }

    /** A table of terms has no symbols to show that its options are on a coin, but their premiums' unit does. */
    private boolean isOnShare(OptionSymbol option, String underlying) {
        return option.isOnShare() && units.apply(underlying) != PremiumUnit.UNDERLYING;
    }

    /** How many contracts get quotes. Call this after {@link #resolve}. */
    int size() {
        return quotedIds.size();
    }

    private void assign(int key, String underlying, List<String> ids, double unitsPerPremium) {
        ticks.assignQuotes(key, ids, unitsPerPremium);
        ids.forEach(id -> quotedIds.add(List.of(underlying, id)));
    }

    private int newKey(String underlying) {
        if (keyCount++ >= MAX_CONTRACTS) {
            throw new KappaException("The quotes name more contracts than the limit of " + MAX_CONTRACTS
                    + ". Give fewer files at a time.");
        }
        return ticks.addQuoted(underlying);
    }
}
