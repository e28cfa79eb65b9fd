package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.SortedTicks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The contracts that quotes are for: those of a contracts file where they fit, and else those that the quotes name. */
final class QuotedContracts {
    private static final int MAX_CONTRACTS = 200_000;

    final List<Contract> added = new ArrayList<>();
    final List<String> takenAsEuropean = new ArrayList<>();

    private final SortedTicks ticks;
    private final Map<String, Set<String>> underlyingsById = new HashMap<>();
    private final Map<Listing, List<String>> idsByListing = new HashMap<>();
    private final Map<String, Contract> templates = new HashMap<>();
    private final Map<List<String>, Integer> keys = new HashMap<>();
    private final QuoteReader.Carry carry;

    private record Listing(String underlying, OptionType type, double strike, Instant expiry) {}

    /** Where a row's quote goes: to each of these keys of the sorted ticks. */
    record Target(String underlying, List<Integer> keys) {}

    QuotedContracts(SortedTicks ticks, List<ContractChange> known, QuoteReader.Carry carry) {
        this.ticks = ticks;
        this.carry = carry;
        for (ContractChange change : known) {
            if (change instanceof Contract contract
                    && underlyingsById
                            .computeIfAbsent(contract.id(), id -> new HashSet<>())
                            .add(contract.underlying())) {
                idsByListing
                        .computeIfAbsent(
                                new Listing(
                                        contract.underlying(), contract.type(), contract.strike(), contract.expiry()),
                                unused -> new ArrayList<>())
                        .add(contract.id());
                templates.putIfAbsent(contract.underlying(), contract);
            }
        }
    }

    /** Empty unless the contracts file has this id on just one. */
    String underlyingOf(String id) {
        Set<String> underlyings = underlyingsById.getOrDefault(id, Set.of());
        return underlyings.size() == 1 ? underlyings.iterator().next() : "";
    }

    Target byId(String underlying, String id) {
        return new Target(underlying, List.of(key(underlying, id)));
    }

    /** A new contract takes the terms that quotes do not state from the contracts file's first on its underlying. */
    Target byTerms(String underlying, String id, OsiSymbol option, Instant expiry, @Nullable ExerciseStyle style) {
        Listing listing = new Listing(underlying, option.type(), option.strike(), expiry);
        if (!idsByListing.containsKey(listing)
                && !underlyingsById.getOrDefault(id, Set.of()).contains(underlying)) {
            Contract like = templates.getOrDefault(
                    underlying, Contract.of(id, underlying, option.type(), option.strike(), expiry));
            added.add(new Contract(
                    id,
                    underlying,
                    option.type(),
                    option.strike(),
                    expiry,
                    Objects.requireNonNullElse(carry.rate(), like.rate()),
                    Objects.requireNonNullElse(carry.dividendYield(), like.yield()),
                    0,
                    null,
                    null,
                    null,
                    Objects.requireNonNullElse(style, like.style()),
                    like.multiplier(),
                    like.underlyingKind(),
                    null));
            idsByListing.put(listing, List.of(id));
            if (style == null && like.style() == ExerciseStyle.EUROPEAN && option.isOnShare()) {
                takenAsEuropean.add(id);
            }
        }
        return new Target(
                underlying,
                idsByListing.getOrDefault(listing, List.of(id)).stream()
                        .map(known -> key(underlying, known))
                        .toList());
    }

    int size() {
        return keys.size();
    }

    private int key(String underlying, String id) {
        Checks.requireName("the underlying", underlying);
        Checks.requireName("the contract's id", id);
        if (keys.size() >= MAX_CONTRACTS) {
            throw new KappaException("The quotes name more contracts than the limit of " + MAX_CONTRACTS
                    + ". Give fewer files at a time.");
        }
        return keys.computeIfAbsent(List.of(underlying, id), unused -> ticks.addQuoted(underlying, id));
    }
}
