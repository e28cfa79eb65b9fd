package io.kappa.web.summary;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.text.Numbers;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Which sessions a fit rests on, and how many ticks they hold. A calibration counts the ticks since the instrument was first
 * seen, so this notes that count as each session starts. Not thread-safe.
 */
final class FitWindow {
    /** A fading window gives returns some weight until they are this many of its lengths old. */
    private static final double FADING_REACH = 1.5;

    /** From this length on, the window's far end moves several sessions at a time. */
    private static final int LEAST_SESSIONS_THAT_STEP = 64;

    private final InstrumentSettings settings;
    private final Deque<SessionStart> sessions = new ArrayDeque<>(0);
    private boolean expectsFirstCalibration = true;
    private long closeMicros = Long.MIN_VALUE;
    private long spotMicros = Long.MIN_VALUE;
    private long ticks;

    /** {@code isWhole} is false where the session may have begun before the first calibration that was read. */
    private record SessionStart(LocalDate date, long ticksBefore, boolean isWhole) {}

    FitWindow(InstrumentSettings settings) {
        this.settings = settings;
    }

    /** Calibrations may have come before the first that will be added. */
    void markStartMissed() {
        expectsFirstCalibration = false;
    }

    void add(Calibration latest) {
        if (latest.spotTime() == null) {
            return;
        }
        long latestMicros = Micros.of(latest.spotTime());
        if (latestMicros < spotMicros || latest.ticksAccepted() < ticks) {
            sessions.clear();
        }
        if (sessions.isEmpty() || latestMicros > closeMicros) {
            Session session = settings.calendar().sessionAtOrAfter(latestMicros);
            closeMicros = session.closeMicros();
            boolean isWhole = expectsFirstCalibration || !sessions.isEmpty();
            sessions.addLast(new SessionStart(session.date(), isWhole ? ticks : latest.ticksAccepted(), isWhole));
            if (sessions.size() > length()) {
                sessions.removeFirst();
            }
        }
        expectsFirstCalibration = false;
        spotMicros = latestMicros;
        ticks = latest.ticksAccepted();
    }

    private int length() {
        return settings.calibration().windowSessions();
    }

    /** Empty before the first tick. */
    String inWords() {
        SessionStart first = sessions.peekFirst();
        if (first == null) {
            return "";
        }
        String span = Numbers.count(sessions.size(), "session") + " from " + first.date();
        if (length() == CalibrationSettings.ALL_SESSIONS) {
            return "The fit's window is all sessions. It holds " + Numbers.count(ticks, "tick")
                    + (first.isWhole() ? ", in " + span + "." : ".");
        }
        String held = Numbers.count(ticks - first.ticksBefore(), "tick");
        return "The fit's window is the last " + Numbers.count(length(), "session") + " with ticks. It holds "
                + (first.isWhole()
                        ? (sessions.size() >= LEAST_SESSIONS_THAT_STEP ? "up to " : "") + held + ", in " + span + "."
                        : "at least " + held + ": those before the earliest calibration that was read are not counted.")
                + (settings.calibration().windowFade()
                        ? " The window fades, so its older returns count less, and those of up to "
                                + Numbers.asFlag(FADING_REACH * length()) + " sessions ago still count a little."
                        : "");
    }
}
