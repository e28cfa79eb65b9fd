package io.kappa.pipeline.price;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.forecast.Events;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.quotes.QuoteStage;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.schedule.PastEvents;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import io.kappa.pipeline.surface.SurfaceStage;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the spot, the time and the fit that prices rest on. With what the stages before it hold, it makes a
 * {@link MarketSnapshot}, and gives out the same one until something in it has changed.
 */
public final class PriceStage implements PartOwner {
    private static final String BASIS_PART = "basis";

    /** Stands in while there is no fit, so that payoffs and contracts with a sigma of their own can be valued. */
    private static final PricingBasis NO_VARIANCE = PricingBasis.starting(new ModelParameters(0, 0));

    private final InstrumentSettings settings;
    private final ForecastStage forecast;
    private final VelocityStage velocity;
    private final ActionSchedule schedule;
    private final PastEvents pastEvents;
    private final QuoteStage quotes;
    private final SurfaceStage surface;
    private final ChangedParts changed;
    private final PriceThrottle throttle;

    private @Nullable PricingBasis basis;
    private SpotAndTime now = SpotAndTime.NOT_YET;
    private @Nullable MarketSnapshot latest;
    private @Nullable EventSizer sizer;
    private Events sized = Events.NONE;

    public PriceStage(
            InstrumentSettings settings,
            ForecastStage forecast,
            VelocityStage velocity,
            ActionSchedule schedule,
            PastEvents pastEvents,
            QuoteStage quotes,
            SurfaceStage surface,
            ChangedParts changed) {
        this.settings = settings;
        this.forecast = forecast;
        this.velocity = velocity;
        this.schedule = schedule;
        this.pastEvents = pastEvents;
        this.quotes = quotes;
        this.surface = surface;
        this.changed = changed;
        throttle = new PriceThrottle(settings.pricing().conflation());
        ModelParameters starting = settings.pricing().starting();
        if (starting != null) {
            useBasis(PricingBasis.starting(starting));
        }
    }

    public PriceThrottle throttle() {
        return throttle;
    }

    public SpotAndTime now() {
        return now;
    }

    /** A round that was priced for a silent feed may lie just ahead of this tick, and time does not go back. */
    public void onTick(long timeMicros, double price) {
        now = new SpotAndTime(Math.max(now.timeMicros(), timeMicros), timeMicros, price);
    }

    public void advanceTo(long timeMicros) {
        if (timeMicros > now.timeMicros()) {
            now = new SpotAndTime(timeMicros, now.spotMicros(), now.spot());
        }
    }

    /** For an action, which moves the spot without a tick. */
    public void restateSpot(double spot) {
        now = new SpotAndTime(now.timeMicros(), now.spotMicros(), spot);
    }

    public void rewind(long toMicros) {
        now = new SpotAndTime(Math.min(now.timeMicros(), toMicros), Math.min(now.spotMicros(), toMicros), now.spot());
        throttle.rewind(toMicros);
    }

    /** Null while there is neither a usable fit nor a starting sigma. */
    public @Nullable PricingBasis basis() {
        return basis;
    }

    /** Prices with this from now on. */
    public void useBasis(PricingBasis newBasis) {
        basis = newBasis;
        changed.put(BASIS_PART, newBasis::write);
    }

    /** Those ahead, and the latest that have passed. */
    public Events events() {
        if (schedule.eventsAhead().isEmpty() && pastEvents.all().isEmpty()) {
            return Events.NONE;
        }
        EventSizer current = new EventSizer(
                schedule.eventsAhead(),
                pastEvents.all(),
                surface.slicesAt(now.spotMicros()),
                basis == null ? NO_VARIANCE : basis,
                settings.calendar());
        if (!current.equals(sizer)) {
            sizer = current;
            sized = current.events();
        }
        return sized;
    }

    /** The market as of this time, which must not be before the spot's. There must be a spot. */
    public MarketSnapshot snapshotAt(long timeMicros) {
        MarketState state = new MarketState(
                timeMicros,
                now.spot(),
                now.spotMicros(),
                forecast.curve(basis == null ? NO_VARIANCE : basis).with(events()),
                basis != null,
                velocity.estimate(),
                schedule.ahead(),
                quotes.chain(now.spot()),
                surface.slicesAt(timeMicros));
        if (latest == null) {
            latest = new MarketSnapshot(state, new LatticeCache(LatticeCache.Start.of(state)));
        } else if (!latest.state.equals(state)) {
            latest = new MarketSnapshot(state, latest.lattices.orNewFor(state));
        }
        return latest;
    }

    public void saveHead(ByteBuffer out) {
        out.putLong(now.timeMicros()).putLong(now.spotMicros()).putDouble(now.spot());
        throttle.save(out);
    }

    public void restoreHead(ByteBuffer in) {
        now = new SpotAndTime(in.getLong(), in.getLong(), in.getDouble());
        throttle.restore(in);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (!name.equals(BASIS_PART)) {
            return;
        }
        PricingBasis stored = PricingBasis.read(in);
        // Starting values that are configured now replace stored ones, but never a fit that can be priced with.
        boolean isAbsurd = Checks.isAbsurd(
                stored.parameters().annualSigma(settings.calendar().tradingSecondsPerYear()));
        if (stored.isProvisional() ? basis == null : !isAbsurd) {
            useBasis(stored);
        }
    }
}
