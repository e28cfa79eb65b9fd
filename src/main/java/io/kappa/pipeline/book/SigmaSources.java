package io.kappa.pipeline.book;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Where each contract's sigma comes from, so that the book can say when that changes. A price then moves, and a hedge may
 * trade, for no move of the market. Each is stored as a part.
 */
final class SigmaSources {
    /** The book keeps only the latest entry, so the warning must stand for a while to be seen. */
    private static final double WARNING_TRADING_SECONDS = 300;

    private final TradingCalendar calendar;
    private final ChangedParts changed;
    private final Map<String, Origin> byContractId = new HashMap<>();

    /** {@code earlier} is the same as {@code source} until there has been a change. */
    private record Origin(Forecast.Source source, Forecast.Source earlier, long sinceMicros) {}

    SigmaSources(TradingCalendar calendar, ChangedParts changed) {
        this.calendar = calendar;
        this.changed = changed;
    }

    /** Says whether this is another source than the contract's last. */
    boolean note(String contractId, Forecast.Source source, long timeMicros) {
        Origin known = byContractId.get(contractId);
        if (known != null && known.source() == source) {
            return false;
        }
        Origin origin = new Origin(source, known == null ? source : known.source(), timeMicros);
        byContractId.put(contractId, origin);
        changed.put(contractId, out -> {
            StateBytes.putText(out, origin.source().name());
            StateBytes.putText(out, origin.earlier().name());
            out.putLong(timeMicros);
        });
        return known != null;
    }

    Optional<String> warning(String contractId, long timeMicros) {
        Origin origin = byContractId.get(contractId);
        if (origin == null
                || origin.earlier() == origin.source()
                || Math.abs(calendar.tradingSecondsBetween(origin.sinceMicros(), timeMicros))
                        > WARNING_TRADING_SECONDS) {
            return Optional.empty();
        }
        return Optional.of("The source of sigma has changed from " + inWords(origin.earlier()) + " to "
                + inWords(origin.source()) + ", which moves the price and its hedge.");
    }

    private static String inWords(Forecast.Source source) {
        return switch (source) {
            case CONSTANT -> "a constant";
            case FORECAST -> "the forecast";
            case GIVEN -> "the contract's own";
            case MARKET -> "the market's quotes";
        };
    }

    void forget(String contractId) {
        if (byContractId.remove(contractId) != null) {
            changed.delete(contractId);
        }
    }

    void restorePart(String contractId, ByteBuffer in) {
        byContractId.put(
                contractId,
                new Origin(
                        Forecast.Source.valueOf(StateBytes.text(in)),
                        Forecast.Source.valueOf(StateBytes.text(in)),
                        in.getLong()));
    }
}
