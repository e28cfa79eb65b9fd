package io.kappa.tickfile.contracts;

import io.kappa.model.OptionType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The options that are quoted in one period, each with the contracts that have its terms. */
final class PeriodListings {
    private final Map<Chain, NavigableMap<Double, List<FollowedContract>>> chains = new HashMap<>();
    private final Set<FollowedContract> quoted = new HashSet<>();
    private boolean showsRoots;

    private record Chain(OptionType type, Instant expiry, int adjustedIn) {}

    /**
     * Adds an option, and returns the list that {@link #offer} fills with its contracts. Series of equal terms share one.
     *
     * @param strike for one unit as it trades in this period
     */
    List<FollowedContract> add(QuotedSeries series, int adjustedIn, double strike) {
        showsRoots |= series.naming() == QuotedSeries.Naming.SYMBOL || series.rootDigit() > 0;
        return chains.computeIfAbsent(
                        new Chain(series.option().type(), series.expiry(), adjustedIn), unused -> new TreeMap<>())
                .computeIfAbsent(strike, unused -> new ArrayList<>());
    }

    /** Gives the contract to the option that has its terms, if that is quoted. */
    void offer(FollowedContract contract) {
        for (int adjustedIn : contract.adjustedIn) {
            if (join(contract, adjustedIn)) {
                contract.adjustedIn = List.of(adjustedIn);
                return;
            }
        }
        if (!showsRoots) {
            // Bare terms with the restated strike, such as 66.67, can only be for one of the new units.
            join(contract, TermChanges.NEVER_ADJUSTED);
        }
    }

    private boolean join(FollowedContract contract, int adjustedIn) {
        Optional<List<FollowedContract>> listing = Optional.ofNullable(
                        chains.get(new Chain(contract.type, contract.expiry, adjustedIn)))
                .flatMap(contract::nearest);
        listing.ifPresent(contracts -> {
            contracts.add(contract);
            quoted.add(contract);
        });
        return listing.isPresent();
    }

    boolean quotes(FollowedContract contract) {
        return quoted.contains(contract);
    }
}
