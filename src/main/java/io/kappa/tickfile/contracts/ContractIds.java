package io.kappa.tickfile.contracts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The known contracts, found by their ids, or by an option's symbol in another spelling than the id has. */
final class ContractIds {
    private final Map<String, List<Name>> byId = new HashMap<>();
    private final Map<OptionSymbol, List<Name>> bySymbol = new HashMap<>();

    /** What a contract is known by. */
    record Name(String underlying, String id) {}

    ContractIds(Map<String, Set<String>> idsByUnderlying) {
        idsByUnderlying.forEach((underlying, ids) -> ids.forEach(id -> {
            Name name = new Name(underlying, id);
            byId.computeIfAbsent(id, unused -> new ArrayList<>()).add(name);
            OptionSymbol.parseAnyForm(id)
                    .ifPresent(symbol -> bySymbol.computeIfAbsent(symbol, unused -> new ArrayList<>())
                            .add(name));
        }));
    }

    /** The contracts that the text may mean. An empty {@code underlying} allows any. */
    List<Name> find(String written, String underlying) {
        List<Name> exact = on(underlying, byId.getOrDefault(written, List.of()));
        return exact.isEmpty()
                ? on(
                        underlying,
                        OptionSymbol.parseAnyForm(written).map(bySymbol::get).orElse(List.of()))
                : exact;
    }

    private static List<Name> on(String underlying, List<Name> names) {
        return names.stream()
                .filter(name -> underlying.isEmpty() || name.underlying().equals(underlying))
                .toList();
    }
}
