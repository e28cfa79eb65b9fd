package io.kappa.connect.socket.venues;

import io.kappa.connect.Secrets;
import io.kappa.connect.json.Mapping;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.Line;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Binance's spot market. The address subscribes, and an unknown symbol only stays silent. */
final class Binance {
    private Binance() {}

    static List<Endpoint> endpoints(VenueRequest request) {
        Map<String, String> symbols = VenueRequest.asTheyAre(request.symbols());
        for (String symbol : request.symbols()) {
            if (!symbol.matches("[\\p{L}\\d]+")) {
                throw new IllegalArgumentException("binance writes its symbols like BTCUSDT, so it has no " + symbol);
            }
        }
        // A book ticker has no time, so it takes that of its arrival.
        List<Mapping> mappings = request.wantsMids()
                ? List.of(Mapping.of("each=/data,/u=*,/B=*,symbol=/s,bid=/b,ask=/a,id=/u", symbols))
                : List.of(
                        Mapping.of("each=/data,/e=trade,time=/T,symbol=/s,price=/p,sequence=/t", symbols),
                        Mapping.of("each=/data,/e=aggTrade,time=/T,symbol=/s,price=/p,sequence=/a", symbols));
        String streams = request.symbols().stream()
                .map(symbol -> Secrets.inUrl(symbol.toLowerCase(Locale.ROOT))
                        + (request.wantsMids() ? "@bookTicker" : "@trade"))
                .collect(Collectors.joining("/"));
        return List.of(new Endpoint(
                request.address().withParameter("streams", streams), Line::ready, mappings, request.symbols(), null));
    }
}
