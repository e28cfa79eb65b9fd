package io.kappa.connect.socket.venues;

import io.kappa.KappaException;
import io.kappa.config.Key;
import io.kappa.config.Secret;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.socket.Address;
import io.kappa.connect.socket.Variables;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a venue is described from: the user's request, the address to use, and the way to their keys. */
record VenueRequest(SourceRequest source, Address address, Variables variables) {
    /** Every venue here writes its symbols in capitals. */
    List<String> symbols() {
        return source.symbols().stream()
                .map(symbol -> symbol.toUpperCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    /** For a mapping that keeps these symbols under their own names. */
    static Map<String, String> asTheyAre(List<String> symbols) {
        return symbols.stream().collect(Collectors.toMap(symbol -> symbol, symbol -> symbol));
    }

    boolean wantsMids() {
        return source.prices() == SourceRequest.Prices.QUOTES;
    }

    /** kappa's own setting, or else the first that is set of the variables which the venue's tools use. */
    String key(Key<Secret> setting, String... usualVariables) {
        return source.settings()
                .find(setting)
                .map(Secret::text)
                .or(() -> Stream.of(usualVariables)
                        .map(name ->
                                variables.environment().getOrDefault(name, "").strip())
                        .filter(value -> !value.isEmpty())
                        .findFirst())
                .map(variables.secrets()::add)
                .orElseThrow(() -> new KappaException("The login needs " + setting + ". Export " + usualVariables[0]
                        + ", or set " + setting + " in the configuration file."));
    }
}
