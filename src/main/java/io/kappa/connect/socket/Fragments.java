package io.kappa.connect.socket;

import io.kappa.connect.SourceRequest;
import io.kappa.connect.json.Frame;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Joins the parts in which a message arrives. Those of one that grows too large are let go as they come. */
final class Fragments {
    private StringBuilder text = new StringBuilder();
    private ByteArrayOutputStream binary = new ByteArrayOutputStream();
    private long sizeBytes;

    void add(CharSequence part) {
        if (fits(utf8Bytes(part))) {
            text.append(part);
        }
    }

    void add(ByteBuffer part) {
        if (fits(part.remaining())) {
            byte[] bytes = new byte[part.remaining()];
            part.get(bytes);
            binary.writeBytes(bytes);
        }
    }

    private static int utf8Bytes(CharSequence part) {
        return part.chars()
                .map(c -> c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate((char) c) ? 2 : 3)
                .sum();
    }

    private boolean fits(int moreBytes) {
        sizeBytes += moreBytes;
        if (sizeBytes > SourceRequest.MAX_MESSAGE_BYTES) {
            release();
            return false;
        }
        return true;
    }

    boolean isEmpty() {
        return sizeBytes == 0;
    }

    /** Ends the message. Null if it was too large. */
    @Nullable
    Frame finish(long arrivalMicros) {
        Frame frame = null;
        if (sizeBytes <= SourceRequest.MAX_MESSAGE_BYTES) {
            frame = binary.size() > 0
                    ? Frame.of(binary.toByteArray(), arrivalMicros, null)
                    : Frame.of(text.toString(), arrivalMicros);
        }
        sizeBytes = 0;
        release();
        return frame;
    }

    private void release() {
        text = new StringBuilder();
        binary = new ByteArrayOutputStream();
    }
}
