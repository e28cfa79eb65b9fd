package io.kappa.pipeline.schedule;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The declared dividends as a pricer needs them: for one unit as it trades today, before any split that lies ahead. */
public final class DividendsAhead {
    /** A lattice's work grows with each dividend, so more than these in one life are joined with their neighbours. */
    private static final int MOST_DIVIDENDS = 50;

    private final NavigableMap<Long, Double> ordinary = new TreeMap<>();

    /** By time, all that special dividends will have paid by then. */
    private final NavigableMap<Long, Double> specialSoFar = new TreeMap<>();

    /** A dividend whose time has passed without its being taken counts as due at {@code fromMicros}. */
    public DividendsAhead(List<InstrumentAction> actions, long fromMicros) {
        double units = 1;
        double special = 0;
        for (InstrumentAction action : actions) {
            long atMicros = Math.max(action.atMicros(), fromMicros);
            switch (action.type()) {
                case SPLIT -> units *= action.value();
                case DIVIDEND -> ordinary.merge(atMicros, units * action.value(), Double::sum);
                case SPECIAL_DIVIDEND -> {
                    special += units * action.value();
                    specialSoFar.put(atMicros, special);
                }
                case ROLL, EVENT -> {}
            }
        }
    }

    /** The cash by time. */
    public NavigableMap<Long, Double> ordinaryUpTo(long expiryMicros) {
        return joined(ordinary.headMap(expiryMicros, true));
    }

    /** By how much the ordinary dividends lower the forward, if the share grows at this annual rate. */
    public double ordinaryAt(Instant expiry, double growth) {
        long expiryMicros = Micros.of(expiry);
        double sum = 0;
        for (Map.Entry<Long, Double> dividend : ordinaryUpTo(expiryMicros).entrySet()) {
            sum += dividend.getValue() * Math.exp(growth * Micros.toYears(expiryMicros - dividend.getKey()));
        }
        return sum;
    }

    public double specialUpTo(Instant expiry) {
        Map.Entry<Long, Double> paid = specialSoFar.isEmpty() ? null : specialSoFar.floorEntry(Micros.of(expiry));
        return paid == null ? 0 : paid.getValue();
    }

    /** The next dividend stays as it is, since exercise turns on it. Each later group is paid at the mean time of its cash. */
    private static NavigableMap<Long, Double> joined(NavigableMap<Long, Double> dividends) {
        if (dividends.size() <= MOST_DIVIDENDS) {
            return dividends;
        }
        List<Map.Entry<Long, Double>> all = List.copyOf(dividends.entrySet());
        NavigableMap<Long, Double> fewer = new TreeMap<>(dividends.headMap(dividends.firstKey(), true));
        int groupSize = (all.size() - 2) / (MOST_DIVIDENDS - 1) + 1;
        for (int first = 1; first < all.size(); first += groupSize) {
            long firstMicros = all.get(first).getKey();
            double cash = 0;
            double cashTimesMicros = 0;
            for (Map.Entry<Long, Double> dividend : all.subList(first, Math.min(all.size(), first + groupSize))) {
                cash += dividend.getValue();
                cashTimesMicros += dividend.getValue() * (dividend.getKey() - firstMicros);
            }
            fewer.merge(firstMicros + (long) (cashTimesMicros / cash), cash, Double::sum);
        }
        return fewer;
    }
}
