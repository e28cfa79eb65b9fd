package io.kappa.web.summary;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's latest portfolio and orders, and sums over its orders. A leg that waits for its fill is in several
 * records, so the sums are what was traded only where each order is assumed filled. Not thread-safe.
 */
public final class PortfolioSummary {
    private final TradingCalendar calendar;
    private final History<GainPoint> sessionGains = History.ofAll();
    private long sessionCloseMicros = Long.MIN_VALUE;
    private @Nullable Portfolio portfolio;
    private @Nullable Orders latestOrders;
    private @Nullable Orders latestWithLegs;
    private long ordersWithLegs;
    private long optionLegs;
    private long shareLegs;
    private double spreadCost;

    /** The session's gain up to a moment. */
    public record GainPoint(Instant time, double gain, Portfolio.GainParts parts) {}

    PortfolioSummary(TradingCalendar calendar) {
        this.calendar = calendar;
    }

    /** The more instruments, the less of the session's gains each keeps. */
    public void add(Portfolio latest, int instruments) {
        long closeMicros = calendar.sessionAtOrAfter(Micros.of(latest.time())).closeMicros();
        if (closeMicros != sessionCloseMicros) {
            sessionGains.removeIf(point -> true);
        } else if (portfolio != null && !latest.time().isAfter(portfolio.time())) {
            sessionGains.removeIf(point -> !point.time().isBefore(latest.time()));
        }
        sessionGains.add(new GainPoint(latest.time(), latest.sessionGain(), latest.sessionGainParts()), instruments);
        sessionCloseMicros = closeMicros;
        portfolio = latest;
    }

    /** For an underlying that has left the pipeline. */
    public void clear() {
        portfolio = null;
        latestOrders = null;
        latestWithLegs = null;
    }

    /** Oldest first. */
    public List<GainPoint> sessionGains() {
        return sessionGains.values();
    }

    public void add(Orders latest) {
        latestOrders = latest;
        if (!latest.legs().isEmpty()) {
            long inShares = latest.legs().stream()
                    .filter(leg -> leg.contractId() == null)
                    .count();
            latestWithLegs = latest;
            ordersWithLegs++;
            shareLegs += inShares;
            optionLegs += latest.legs().size() - inShares;
            spreadCost += latest.spreadCost();
        }
    }

    public @Nullable Portfolio portfolio() {
        return portfolio;
    }

    public @Nullable Orders latestOrders() {
        return latestOrders;
    }

    public @Nullable Orders latestWithLegs() {
        return latestWithLegs;
    }

    public long ordersWithLegs() {
        return ordersWithLegs;
    }

    public long optionLegs() {
        return optionLegs;
    }

    public long shareLegs() {
        return shareLegs;
    }

    public double spreadCost() {
        return spreadCost;
    }
}
