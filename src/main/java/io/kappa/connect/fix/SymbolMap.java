package io.kappa.connect.fix;

import io.kappa.KappaException;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.contracts.ListedOption;
import io.kappa.tickfile.table.Cells;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** What {@code --symbols} asks for: names such as EUR/USD, and pairs such as EUR/USD=4001 of kappa's name and the venue's. */
final class SymbolMap {
    private final Map<String, String> namesByVenueId = new LinkedHashMap<>();
    private final Map<String, ListedOption> optionsByVenueId = new HashMap<>();
    private final Map<ListedOption, String> contractIds = new HashMap<>();

    SymbolMap(List<String> symbols) {
        for (String symbol : symbols) {
            String[] sides = symbol.split("=", 2);
            String name = sides[0].strip();
            String venueId = sides[sides.length - 1].strip();
            try {
                Checks.requireName("the symbol", name);
                Checks.requireName("the venue's id", venueId);
            } catch (IllegalArgumentException e) {
                throw new KappaException(
                        "--symbols " + Cells.quote(symbol) + ": " + e.getMessage()
                                + ". Write it as EUR/USD, or as EUR/USD=4001 with the venue's id.",
                        e);
            }
            if (namesByVenueId.containsValue(name) || namesByVenueId.put(venueId, name) != null) {
                throw new KappaException("--symbols " + Cells.quote(symbol)
                        + " repeats a symbol or a venue's id, which would mix two prices. Keep one of them.");
            }
            ListedOption.parse(venueId).or(() -> ListedOption.parse(name)).ifPresent(option -> {
                optionsByVenueId.put(venueId, option);
                contractIds.put(option, name);
            });
        }
    }

    Set<String> venueIds() {
        return namesByVenueId.keySet();
    }

    /** kappa's name for what the venue calls so. */
    String nameOf(String venueId) {
        return namesByVenueId.getOrDefault(venueId, venueId);
    }

    /** The option that this id was mapped to, or that it spells. */
    Optional<ListedOption> option(String venueId) {
        return venueIds().contains(venueId)
                ? Optional.ofNullable(optionsByVenueId.get(venueId))
                : ListedOption.parse(venueId);
    }

    /** The id that the user gave this option, or else its OSI symbol. */
    String contractId(ListedOption option) {
        return Objects.requireNonNullElseGet(contractIds.get(option), option::id);
    }
}
