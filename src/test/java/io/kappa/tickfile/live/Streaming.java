package io.kappa.tickfile.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.calendar.Calendars;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.feed.Tick;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.QuoteHints;
import io.kappa.tickfile.source.InputFiles;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A stream on the NYSE's calendar, with all that has come of it. */
public final class Streaming implements StreamListener {
    final List<Tick> ticks = new ArrayList<>();
    final List<OptionQuote> quotes = new ArrayList<>();
    final Set<Contract> contracts = new LinkedHashSet<>();
    final List<String> badRows = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    final TickStream stream;

    Streaming() {
        this(settings("XYZ.csv", TickFileSettings.DEFAULTS));
    }

    Streaming(StreamSettings settings) {
        stream = new TickStream(settings, this);
    }

    public static StreamSettings settings(String name, TickFileSettings ticks) {
        InstrumentSettings nyse = InstrumentSettings.defaults(Calendars.named("nyse"));
        QuoteHints none = new QuoteHints(ColumnChoice.NONE, null, null, null, null, 1, null, null, null, false);
        return new StreamSettings(name, !name.equals(InputFiles.STANDARD_INPUT), ticks, none, symbol -> nyse);
    }

    /** Each text arrives as one piece. */
    Streaming add(String... texts) {
        for (String text : texts) {
            add(text.getBytes(UTF_8), Integer.MAX_VALUE);
        }
        return this;
    }

    Streaming add(byte[] bytes, int pieceBytes) {
        for (int at = 0; at < bytes.length; at += Math.min(pieceBytes, bytes.length)) {
            stream.add(bytes, at, Math.min(pieceBytes, bytes.length - at));
        }
        return this;
    }

    List<Double> prices() {
        return ticks.stream().map(Tick::price).toList();
    }

    @Override
    public void tick(String symbol, long timeMicros, double price) {
        ticks.add(new Tick(symbol, timeMicros, price));
    }

    @Override
    public void quote(String underlying, OptionQuote quote, Contract contract) {
        quotes.add(quote);
        Optional.ofNullable(contract).ifPresent(contracts::add);
    }

    @Override
    public void skipped(BadRow row) {
        badRows.add(row.message());
    }

    @Override
    public void note(String line) {
        notes.add(line);
    }
}
