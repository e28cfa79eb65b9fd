package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The gain so far, and this session's by its causes. The gain is their sum, so the parts add up exactly. */
final class Gains {
    static final String PART = "gains";

    /** In the order in which they are stored. */
    enum Cause {
        DELTA,
        GAMMA,
        VEGA,
        THETA,
        TRADING,
        REST
    }

    private final TradingCalendar calendar;
    private final ChangedParts changed;
    private final Map<Cause, Double> ofSession = new EnumMap<>(Cause.class);
    private double ofEarlierSessions;

    /** A session lasts until the next one opens, so that its figures stand overnight. */
    private long nextOpenMicros = Long.MIN_VALUE;

    /** The last American option that expired in the money in this session, or nothing. */
    private String deliveredId = "";

    Gains(TradingCalendar calendar, ChangedParts changed) {
        this.calendar = calendar;
        this.changed = changed;
    }

    /** Starts a new session if the spot of this time belongs to one. */
    void moveTo(long spotMicros) {
        if (spotMicros >= nextOpenMicros) {
            ofEarlierSessions = total();
            ofSession.clear();
            deliveredId = "";
            Session session = calendar.sessionAtOrAfter(spotMicros);
            // Where one session opens as the last closes, the closing price belongs to the last.
            nextOpenMicros = Math.max(
                    session.closeMicros() + 1,
                    calendar.sessionAtOrAfter(session.closeMicros() + 1).openMicros());
            changed.put(PART, this::write);
        }
    }

    boolean endsSessionBefore(long tickMicros) {
        return tickMicros >= nextOpenMicros;
    }

    /** The next spot then starts a session, whichever day it is of. */
    void rewind(long toMicros) {
        if (nextOpenMicros != Long.MIN_VALUE && calendar.closesBetween(toMicros, nextOpenMicros) > 1) {
            nextOpenMicros = toMicros;
            changed.put(PART, this::write);
        }
    }

    void add(Cause cause, double money) {
        if (money != 0) {
            ofSession.merge(cause, money, Double::sum);
            changed.put(PART, this::write);
        }
    }

    void noteDelivery(String contractId) {
        deliveredId = contractId;
        changed.put(PART, this::write);
    }

    Optional<String> deliveredId() {
        return Optional.of(deliveredId).filter(id -> !id.isEmpty());
    }

    double total() {
        return ofEarlierSessions + session();
    }

    double session() {
        double sum = 0;
        for (double part : ofSession.values()) {
            sum += part;
        }
        return sum;
    }

    Portfolio.GainParts parts() {
        return new Portfolio.GainParts(
                of(Cause.DELTA), of(Cause.GAMMA), of(Cause.VEGA), of(Cause.THETA), of(Cause.TRADING), of(Cause.REST));
    }

    private double of(Cause cause) {
        return ofSession.getOrDefault(cause, 0.0);
    }

    private void write(ByteBuffer out) {
        Stream.of(Cause.values()).forEach(cause -> out.putDouble(of(cause)));
        StateBytes.putText(out.putDouble(ofEarlierSessions).putLong(nextOpenMicros), deliveredId);
    }

    void restore(ByteBuffer in) {
        Stream.of(Cause.values()).forEach(cause -> ofSession.put(cause, in.getDouble()));
        ofEarlierSessions = in.getDouble();
        nextOpenMicros = in.getLong();
        deliveredId = StateBytes.text(in);
    }
}
