package io.kappa.tickfile;

import static java.util.stream.Collectors.joining;

import io.kappa.KappaException;
import io.kappa.calendar.TradingCalendar;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.source.InputFiles;
import io.kappa.tickfile.source.Source;
import io.kappa.tickfile.table.DecodedFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads tick files, whatever their layout, and merges them by time. */
public final class TickReader {
    private final TickFileSettings settings;
    private final Function<String, TradingCalendar> calendars;
    private final ReadListener listener;
    private final int threads;

    /** {@code calendars} gives a symbol's calendar, whose zone is that of times that state none. */
    public TickReader(TickFileSettings settings, Function<String, TradingCalendar> calendars, ReadListener listener) {
        this(settings, calendars, listener, Runtime.getRuntime().availableProcessors());
    }

    /** The number of threads changes nothing but the speed. The listener and the calendars are called in the caller's alone. */
    TickReader(
            TickFileSettings settings,
            Function<String, TradingCalendar> calendars,
            ReadListener listener,
            int threads) {
        this.threads = threads;
        this.settings = settings;
        this.calendars = calendars;
        this.listener = listener;
    }

    /**
     * Reads files, folders and archives to their end. {@code -} is standard input. The caller closes the result.
     *
     * @throws KappaException if a file is empty, binary, mostly bad or in doubt, or if there are no ticks at all
     */
    public SortedTicks read(List<Path> paths) {
        InputFiles files = new InputFiles(paths);
        long totalBytes = files.totalBytes();
        SortedTicks read = filled(ticks -> {
            files.forEach(source -> read(source, ticks), bytes -> listener.progress(bytes, totalBytes));
            if (ticks.count() == 0) {
                String names = paths.stream().map(Path::toString).collect(joining(", "));
                throw new KappaException(names + ": there are no ticks to use. Check that this is the data you meant.");
            }
            ticks.rolls.note(listener);
            if (settings.barTime() == null) {
                new BarStamps(ticks, calendars, listener).noteStarts();
            }
        });
        if (settings.barTime() != BarTime.START) {
            return read;
        }
        try (read) {
            return filled(new BarStamps(read, calendars, listener)::moveToEnds);
        }
    }

    private static SortedTicks filled(Consumer<SortedTicks> filler) {
        SortedTicks ticks = new SortedTicks();
        try {
            filler.accept(ticks);
            return ticks;
        } catch (RuntimeException e) {
            ticks.close();
            throw e;
        }
    }

    private void read(Source source, SortedTicks ticks) {
        DecodedFile file = new DecodedFile(source, settings.charset());
        Optional<Layout> layout;
        try {
            layout = Layout.detect(file, settings.hints(), settings.symbol());
        } catch (KappaException e) {
            if (!source.isSheet()) {
                throw e;
            }
            listener.note(e.getMessage() + " That sheet is passed over.");
            return;
        }
        if (layout.isPresent()) {
            Instruments instruments = new Instruments(file.name(), layout.get(), settings, calendars);
            Skips skips = new Skips(file.name(), layout.get().shape(), settings.strict(), listener);
            listener.note(new FileReading(file, layout.get(), instruments, skips, ticks, threads).run());
        } else if (source.isMember()) {
            // Vendors ship empty files for holidays.
            listener.note(file.name() + ": empty, and passed over.");
        } else {
            throw new KappaException(file.name() + ":1: the file is empty"
                    + (file.isEmpty() ? "" : " but for its heading") + ". It needs rows with a time and a price.");
        }
    }
}
