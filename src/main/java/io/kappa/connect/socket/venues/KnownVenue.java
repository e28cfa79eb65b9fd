package io.kappa.connect.socket.venues;

import io.kappa.connect.SourceRequest;
import io.kappa.connect.socket.Address;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.SocketSource;
import io.kappa.connect.socket.Variables;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The venues that {@code kappa feed} knows by name. */
public enum KnownVenue {
    COINBASE("wss://ws-feed.exchange.coinbase.com", "BTC-USD", Coinbase::endpoints, "calendar=24x7"),
    BINANCE("wss://data-stream.binance.vision/stream", "BTCUSDT", Binance::endpoints, "calendar=24x7"),
    ALPACA("wss://stream.data.alpaca.markets/v2/iex", "AAPL", Alpaca::endpoints, "calendar=nyse"),
    POLYGON("wss://socket.massive.com", "AAPL,I:SPX", PolygonCluster::endpoints, "calendar=nyse"),
    DERIBIT(
            "wss://www.deribit.com/ws/api/v2",
            "BTC",
            Deribit::endpoints,
            "calendar=24x7 premium-unit=underlying preset=desk");

    private static final String REMEDY =
            "If that goes on while the market is open, the venue may have changed its messages.";

    private final String address;
    private final String exampleSymbols;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final Function<VenueRequest, List<Endpoint>> description;

    private final String symbolSettings;

    KnownVenue(
            String address,
            String exampleSymbols,
            Function<VenueRequest, List<Endpoint>> description,
            String symbolSettings) {
        this.address = address;
        this.exampleSymbols = exampleSymbols;
        this.description = description;
        this.symbolSettings = symbolSettings;
    }

    public static Optional<KnownVenue> named(String name) {
        return Stream.of(values())
                .filter(venue ->
                        venue.name().equalsIgnoreCase(name) || (venue == POLYGON && name.equalsIgnoreCase("massive")))
                .findFirst();
    }

    public String address() {
        return address;
    }

    /**
     * Describes the source, and makes no connection yet.
     *
     * @param silence replaces the venue's own limit on a time without messages
     * @throws IllegalArgumentException for a mistake in the request
     */
    public SocketSource source(SourceRequest request, Address at, Variables variables, @Nullable Duration silence) {
        if (request.symbols().isEmpty()
                || !request.symbols().stream()
                        .allMatch(symbol -> symbol.matches("[\\p{L}\\d][\\p{L}\\d_.:/-]{0,63}"))) {
            throw new IllegalArgumentException(
                    this + " needs symbols as it writes them, such as --symbols " + exampleSymbols);
        }
        List<Endpoint> endpoints = description.apply(new VenueRequest(request, at, variables)).stream()
                .map(endpoint -> silence == null ? endpoint : endpoint.withSilence(silence))
                .toList();
        List<String> settings = endpoints.stream()
                .flatMap(endpoint -> endpoint.symbols().stream())
                .distinct()
                .flatMap(symbol ->
                        Stream.of(symbolSettings.split(" ")).map(setting -> "symbol." + symbol + "." + setting))
                .toList();
        return new SocketSource(toString(), endpoints, settings, variables.secrets(), REMEDY);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
