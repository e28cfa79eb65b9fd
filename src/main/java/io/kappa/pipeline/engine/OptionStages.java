package io.kappa.pipeline.engine;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.contracts.ContractAdmission;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.ContractRestater;
import io.kappa.pipeline.contracts.SuspectedSplits;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.fields.RejectSink;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.quotes.QuoteStage;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.schedule.PastEvents;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.pipeline.surface.SurfaceStage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;

/**
 * The stages from the schedule of actions to pricing, made and stored together. They share the name PRICE in the store,
 * under which every release has kept their parts.
 */
final class OptionStages implements StoredStage {
    final InstrumentSettings settings;
    final ActionSchedule schedule;
    final PastEvents pastEvents;
    final ContractRegistry contracts;
    final ContractAdmission admission;
    final SuspectedSplits splits;
    final ContractRestater terms;
    final QuoteStage quotes;
    final SurfaceStage surface;
    final PriceStage price;

    private final ChangedParts changed = new ChangedParts();

    OptionStages(
            String symbol,
            InstrumentSettings settings,
            ForecastStage forecast,
            VelocityStage velocity,
            Consumer<TermsChange> termsChanges,
            RejectSink rejects) {
        this.settings = settings;
        schedule = new ActionSchedule(changed, rejects);
        pastEvents = new PastEvents(settings.calendar(), changed);
        contracts = new ContractRegistry(changed);
        admission = new ContractAdmission(symbol, contracts, rejects);
        splits = new SuspectedSplits(changed);
        terms = new ContractRestater(settings.calendar(), schedule, contracts, splits, changed, termsChanges, rejects);
        surface = new SurfaceStage(settings, changed);
        quotes = new QuoteStage(settings, contracts, terms, changed, surface::onQuote, rejects);
        price = new PriceStage(settings, forecast, velocity, schedule, pastEvents, quotes, surface, changed);
    }

    @Override
    public Format format() {
        return new Format(4, "PRICE", 3);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        price.saveHead(out);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        List.<PartOwner>of(schedule, pastEvents, contracts, splits, terms, quotes, surface, price)
                .forEach(owner -> owner.restorePart(name, version, in));
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        price.restoreHead(in);
        quotes.finishRestore();
        changed.restored();
        surface.finishRestore(quotes.chain(price.now().spot()));
    }
}
