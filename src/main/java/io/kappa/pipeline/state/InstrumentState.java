package io.kappa.pipeline.state;

import io.kappa.KappaException;
import io.kappa.calendar.TradingCalendar;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Saves an instrument's stages to a {@link Store}, and restores them from what it held. Not thread-safe: it reuses a
 * buffer. The layout is:
 *
 * <pre>
 * head                 2, then for each stage: id (1 byte), version (1), length (2), its bytes
 * head of 1.0.0        1, then the bytes of the stages 1 to 5, each in its version 1
 * part STAGE/name      the stage's version, then its bytes
 * part calendar        1, then the fingerprint of the trading hours
 * </pre>
 */
public final class InstrumentState {
    private static final byte HEAD_UNFRAMED = 1;
    private static final byte HEAD_FRAMED = 2;
    private static final int UNFRAMED_STAGES = 5;
    private static final String CALENDAR_PART = "calendar";
    private static final byte CALENDAR_VERSION = 1;

    private final ByteBuffer scratch = ByteBuffer.allocate(StoredStage.MAX_BYTES);
    private final Store store;

    /** Where instruments' state goes. */
    public interface Store {
        void putHead(String symbol, byte[] value);

        void putPart(String symbol, String name, byte[] value);

        void deletePart(String symbol, String name);
    }

    public InstrumentState(Store store) {
        this.store = store;
    }

    /** Stores which trading hours a new instrument's state will be measured in. */
    public void saveCalendar(String symbol, TradingCalendar calendar) {
        StateBytes.putText(scratch.clear().put(CALENDAR_VERSION), calendar.hoursFingerprint());
        store.putPart(symbol, CALENDAR_PART, written());
    }

    /** Writes the head, and the parts that have changed. */
    public void save(String symbol, List<StoredStage> stages) {
        for (StoredStage stage : stages) {
            stage.saveChangedParts(new StageParts(symbol, stage.format()));
        }
        scratch.clear().put(HEAD_FRAMED);
        for (StoredStage stage : stages) {
            scratch.put((byte) stage.format().id()).put((byte) stage.format().version());
            int start = scratch.putShort((short) 0).position();
            stage.saveHead(scratch);
            scratch.putShort(start - Short.BYTES, (short) (scratch.position() - start));
        }
        store.putHead(symbol, written());
    }

    /**
     * Makes new stages carry on where the saved ones stopped.
     *
     * @throws KappaException if the state is a later release's, or was measured in other trading hours
     */
    public static void restore(
            String symbol, TradingCalendar calendar, List<StoredStage> stages, byte[] head, Map<String, byte[]> parts) {
        ByteBuffer heads = ByteBuffer.wrap(head);
        boolean isFramed = readVersion(symbol, "instrument", HEAD_FRAMED, heads) != HEAD_UNFRAMED;
        requireSameHours(symbol, parts.get(CALENDAR_PART), calendar);
        stages.forEach(stage -> restoreParts(symbol, stage, parts));
        List<StoredStage> absent = new ArrayList<>(stages);
        if (!isFramed) {
            for (int id = 1; id <= UNFRAMED_STAGES; id++) {
                stageWithId(symbol, stages, id).restoreHead(1, heads);
                absent.remove(stageWithId(symbol, stages, id));
            }
        }
        while (isFramed && heads.hasRemaining()) {
            StoredStage stage = stageWithId(symbol, stages, heads.get());
            int version =
                    readVersion(symbol, stage.format().name(), stage.format().version(), heads);
            int length = heads.getShort();
            stage.restoreHead(version, heads.slice(heads.position(), length));
            heads.position(heads.position() + length);
            absent.remove(stage);
        }
        absent.forEach(StoredStage::restoreAbsent);
    }

    private static void restoreParts(String symbol, StoredStage stage, Map<String, byte[]> parts) {
        String prefix = partName(stage.format(), "");
        parts.forEach((part, value) -> {
            if (part.startsWith(prefix)) {
                ByteBuffer in = ByteBuffer.wrap(value);
                int version = readVersion(symbol, part, stage.format().version(), in);
                stage.restorePart(part.substring(prefix.length()), version, in);
            }
        });
    }

    private static void requireSameHours(String symbol, byte @Nullable [] stored, TradingCalendar calendar) {
        if (stored == null) {
            return;
        }
        ByteBuffer in = ByteBuffer.wrap(stored);
        readVersion(symbol, CALENDAR_PART, CALENDAR_VERSION, in);
        if (!StateBytes.text(in).equals(calendar.hoursFingerprint())) {
            throw new KappaException("The stored state of " + symbol + " was measured in other trading hours than"
                    + " those of the calendar " + calendar.name() + ". Set its calendar back, or start afresh under"
                    + " another --prefix.");
        }
    }

    private static StoredStage stageWithId(String symbol, List<StoredStage> stages, int id) {
        return stages.stream()
                .filter(stage -> stage.format().id() == id)
                .findFirst()
                .orElseThrow(() -> fromLaterRelease(symbol, "a stage " + id));
    }

    private static int readVersion(String symbol, String what, int newest, ByteBuffer in) {
        int version = in.get();
        if (version < 1 || version > newest) {
            throw fromLaterRelease(symbol, "format " + version + " for its " + what);
        }
        return version;
    }

    private static KappaException fromLaterRelease(String symbol, String what) {
        return new KappaException("The stored state of " + symbol + " has " + what
                + ", which this release cannot read. Run the release that wrote it, or a later one.");
    }

    /** Whether a stored part belongs to one of these stages. */
    public static boolean isPartOf(List<StoredStage> stages, String part) {
        return stages.stream().anyMatch(stage -> part.startsWith(partName(stage.format(), "")));
    }

    private static String partName(StoredStage.Format stage, String name) {
        return stage.name() + "/" + name;
    }

    private byte[] written() {
        return Arrays.copyOf(scratch.array(), scratch.position());
    }

    private final class StageParts implements StoredStage.PartWriter {
        private final String symbol;
        private final StoredStage.Format stage;

        StageParts(String symbol, StoredStage.Format stage) {
            this.symbol = symbol;
            this.stage = stage;
        }

        @Override
        public void put(String name, Consumer<ByteBuffer> content) {
            content.accept(scratch.clear().put((byte) stage.version()));
            store.putPart(symbol, partName(stage, name), written());
        }

        @Override
        public void delete(String name) {
            store.deletePart(symbol, partName(stage, name));
        }
    }
}
