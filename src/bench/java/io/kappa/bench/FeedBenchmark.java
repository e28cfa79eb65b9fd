package io.kappa.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kappa.config.Settings;
import io.kappa.connect.Intake;
import io.kappa.connect.LiveSource;
import io.kappa.connect.Outlet;
import io.kappa.connect.Relay;
import io.kappa.connect.Secrets;
import io.kappa.connect.json.Frame;
import io.kappa.connect.json.FrameReader;
import io.kappa.connect.json.Mapping;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Feed;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Frames that are mapped, relayed and encoded, against the same frames only parsed into Jackson's trees. No socket or broker takes part. */
final class FeedBenchmark {
    private static final int FRAMES = 500_000;
    private static final int SYMBOLS = 20;
    private static final int WARM_UPS = 3;
    private static final int RUNS = 5;

    private FeedBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        compare(
                "numbered trades, as Coinbase's",
                "/type=match,time=/time,symbol=/product_id,price=/price,sequence=/trade_id",
                "{'type':'match','trade_id':%d,'maker_order_id':'00000000-0000-4000-8000-000000000001',"
                        + "'taker_order_id':'00000000-0000-4000-8000-000000000002','side':'sell','size':'0.04',"
                        + "'product_id':'%s','price':'%.2f','sequence':177100030,'time':'%s'}");
        compare(
                "short trades with ids, as Alpaca's",
                "/T=t,time=/t,symbol=/S,price=/p,id=/i,id=/x,id=/t",
                "[{'T':'t','i':%d,'S':'%s','x':'D','p':%.2f,'s':1,'t':'%s','c':['@','I'],'z':'C'}]");
    }

    private static void compare(String kind, String fields, String template) throws IOException, InterruptedException {
        Random random = new Random(1);
        Instant start = Instant.parse("2026-03-02T15:00:00Z");
        Map<String, String> symbols = new HashMap<>();
        List<String> frames = new ArrayList<>();
        for (int i = 0; i < FRAMES; i++) {
            String symbol = symbols.computeIfAbsent("S" + i % SYMBOLS, name -> name);
            frames.add(String.format(
                    Locale.ROOT,
                    template.replace('\'', '"'),
                    i / SYMBOLS,
                    symbol,
                    100 + random.nextDouble(),
                    start.plusNanos(1_001_000L * i)));
        }
        Figures figures = new Figures();
        String parsed = kind + ": parsed, frames/s";
        String passed = kind + ": passed on, frames/s";
        ObjectMapper json = new ObjectMapper();
        for (int run = -WARM_UPS; run < RUNS; run++) {
            double parsedPerSecond = parse(frames, json);
            double passedPerSecond = passOn(frames, Mapping.of(fields, symbols));
            if (run >= 0) {
                figures.add(parsed, parsedPerSecond);
                figures.add(passed, passedPerSecond);
            }
        }
        figures.print();
        figures.printRatio(passed, parsed);
    }

    private static double parse(List<String> frames, ObjectMapper json) throws IOException {
        long startNanos = System.nanoTime();
        int count = 0;
        for (String frame : frames) {
            count += json.readTree(frame).isEmpty() ? 0 : 1;
        }
        return perSecond(count, startNanos);
    }

    private static double passOn(List<String> frames, Mapping mapping) throws InterruptedException {
        FrameReader reader = new FrameReader("frames", List.of(mapping), List.of(), new Secrets(), "");
        Encoder encoder = new Encoder();
        Settings settings = Settings.of();
        long startNanos = System.nanoTime();
        try (Relay relay = new Relay(
                new Frames(frames, reader),
                new Outlet(encoder, () -> {}, Map::of),
                1_000_000,
                settings::instrument,
                note -> {})) {
            while (!relay.hasEnded()) {
                relay.check();
                Thread.sleep(1);
            }
        }
        return perSecond(encoder.ticks, startNanos);
    }

    private static double perSecond(int count, long startNanos) {
        if (count != FRAMES) {
            throw new IllegalStateException("only " + count + " frames came through");
        }
        return count * 1e9 / (System.nanoTime() - startNanos);
    }

    private record Frames(List<String> frames, FrameReader reader) implements LiveSource {
        @Override
        public void read(Intake intake) {
            frames.forEach(
                    frame -> reader.read(Frame.of(frame, 1000 * System.currentTimeMillis()), intake, other -> {}));
        }

        @Override
        public String name() {
            return "frames";
        }

        @Override
        public boolean canWait() {
            return true;
        }

        @Override
        public void close() {}
    }

    private static final class Encoder implements Feed {
        private final RecordCodec codec = new RecordCodec("kappa", new SingleObjectFraming());
        int ticks;

        @Override
        public void send(String symbol, Incoming input) {
            if (input instanceof Ticks batch && codec.encode(symbol, batch).length > 0) {
                ticks += batch.size();
            }
        }

        @Override
        public void reject(Reject reject) {
            throw new IllegalStateException(reject.detail());
        }

        @Override
        public void barrier() {}
    }
}
