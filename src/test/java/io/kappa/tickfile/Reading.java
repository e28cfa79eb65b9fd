package io.kappa.tickfile;

import io.kappa.calendar.Calendars;
import io.kappa.pipeline.feed.Tick;
import io.kappa.tickfile.layout.Hints;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** All that came of reading some files on the NYSE's calendar. */
final class Reading implements ReadListener {
    final List<Tick> ticks = new ArrayList<>();
    final List<BadRow> badRows = new ArrayList<>();
    final List<String> notes = new ArrayList<>();

    private Reading(int threads, TickFileSettings settings, Path... files) {
        try (SortedTicks sorted =
                new TickReader(settings, symbol -> Calendars.named("nyse"), this, threads).read(List.of(files))) {
            sorted.forEach((symbol, timeMicros, price) -> ticks.add(new Tick(symbol, timeMicros, price)));
        }
    }

    static Reading of(Path... files) {
        return new Reading(2, TickFileSettings.DEFAULTS, files);
    }

    static Reading of(TickFileSettings settings, Path file) {
        return inThreads(2, settings, file);
    }

    static Reading inThreads(int threads, TickFileSettings settings, Path file) {
        return new Reading(threads, settings, file);
    }

    static TickFileSettings inZone(String zone) {
        return new TickFileSettings(ZoneId.of(zone), null, null, false, Hints.NONE, null);
    }

    List<Double> prices() {
        return ticks.stream().map(Tick::price).toList();
    }

    List<String> symbols() {
        return ticks.stream().map(Tick::symbol).toList();
    }

    @Override
    public void note(String line) {
        notes.add(line);
    }

    @Override
    public void skipped(BadRow row) {
        badRows.add(row);
    }
}
