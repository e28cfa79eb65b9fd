package io.kappa.connect.fix;

import io.kappa.KappaException;
import io.kappa.connect.Intake;
import io.kappa.connect.LiveSource;
import io.kappa.connect.SourceRequest;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import quickfix.ApplicationAdapter;
import quickfix.ConfigError;
import quickfix.DefaultMessageFactory;
import quickfix.FileStoreFactory;
import quickfix.Message;
import quickfix.RuntimeError;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.SocketInitiator;

/**
 * The sessions of a QuickFIX session file, as one source. QuickFIX/J reconnects each of them by itself, so that trouble with
 * the market data leaves a drop copy alone. It hands over the messages of all sessions in one thread.
 */
public final class FixSource implements LiveSource {
    private static final long POLL_MILLIS = 20;

    private final Path file;
    private final Set<String> accounts;
    private final SourceRequest request;
    private final SymbolMap symbols;
    private final List<SessionPlan> plans;
    private final List<SessionPlan> subscribers;
    private final Passwords secrets;
    private final Map<SessionID, FixSession> sessions = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
    private final CountDownLatch ending = new CountDownLatch(1);

    private @Nullable SocketInitiator initiator;
    private @Nullable FileChannel lock;

    /** Reads and checks the file. No {@code accounts} means the fills of all. */
    public FixSource(Path file, Map<String, String> environment, Set<String> accounts, SourceRequest request) {
        this.file = file;
        this.accounts = accounts;
        this.request = request;
        symbols = new SymbolMap(request.symbols());
        plans = SessionPlan.read(file, environment, request.notes());
        secrets = new Passwords(
                plans.stream().flatMap(plan -> plan.passwords().stream()).toList());
        List<SessionPlan> marked =
                plans.stream().filter(plan -> plan.isOn("MarketData")).toList();
        subscribers = marked.isEmpty()
                ? plans.stream()
                        .filter(plan -> !plan.has("MarketData"))
                        .limit(1)
                        .toList()
                : marked;
        if (request.symbols().isEmpty() || subscribers.isEmpty()) {
            request.notes()
                    .accept((subscribers.isEmpty() ? "With MarketData=N" : "Without --symbols")
                            + ", only fills are read.");
        } else if (marked.isEmpty() && plans.size() > 1) {
            request.notes()
                    .accept("Market data comes from " + subscribers.get(0).id()
                            + ". MarketData=Y chooses another session.");
        }
    }

    @Override
    public void read(Intake intake) throws InterruptedException {
        try {
            start(intake);
            boolean wasConnected = false;
            while (!ending.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                sessions.values().forEach(FixSession::catchUp);
                if (wasConnected != sessions.values().stream().allMatch(FixSession::isLoggedOn)) {
                    wasConnected = !wasConnected;
                    intake.setConnected(wasConnected);
                }
            }
        } finally {
            close();
        }
        RuntimeException cause = failure.get();
        if (cause != null) {
            throw cause;
        }
    }

    private synchronized void start(Intake intake) {
        if (ending.getCount() == 0) {
            return;
        }
        Path journal = Path.of(plans.get(0).text("FileStorePath")).resolve(file.getFileName() + ".fills");
        lock(journal);
        InstrumentFinder finder = new InstrumentFinder(symbols, request.settings()::calendar);
        ExecutionReader executions =
                new ExecutionReader(new FillJournal(journal, Clock.systemUTC()), finder, accounts, intake);
        executions.resume();
        FixSession.Shared shared = new FixSession.Shared(intake, secrets, executions, cause -> {
            failure.compareAndSet(null, cause);
            ending.countDown();
        });
        SessionSettings settings = new SessionSettings();
        // The file's variables have been replaced already.
        settings.setVariableValues(new Properties());
        for (SessionPlan plan : plans) {
            plan.addTo(settings);
            Subscriptions subscriptions = new Subscriptions(plan, symbols, request.prices());
            MarketDataReader marketData = new MarketDataReader(plan, finder, subscriptions.prices(), intake);
            sessions.put(
                    plan.id(),
                    new FixSession(
                            plan, subscribers.contains(plan) ? subscriptions::requests : List::of, marketData, shared));
        }
        try {
            initiator = new SocketInitiator(
                    new Dispatcher(),
                    new FileStoreFactory(settings),
                    settings,
                    id -> new SessionLog(session(id), secrets),
                    new DefaultMessageFactory());
            initiator.setIoFilterChainBuilder(new MessageGuard(this::session));
            initiator.start();
        } catch (ConfigError | RuntimeError e) {
            // The cause is left off, since it may quote a password.
            throw new KappaException(file + ": the sessions cannot start: "
                    + secrets.printable(
                            String.valueOf(ExceptionUtils.getRootCause(e).getMessage())) + ". Correct the file.");
        }
    }

    /** Two feeds on one store would spoil each other's sequence numbers. */
    private void lock(Path journal) {
        Path folder = Objects.requireNonNull(journal.getParent());
        boolean isLocked;
        try {
            Files.createDirectories(folder);
            lock = FileChannel.open(Path.of(journal + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            isLocked = lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            isLocked = false;
        } catch (IOException e) {
            throw new KappaException(
                    file + ": nothing can be written in " + folder + " (" + e
                            + "). Set FileStorePath to a folder that this user may write, and that lasts.",
                    e);
        }
        if (!isLocked) {
            throw new KappaException(file + ": another feed is using " + folder + ". Stop it first.");
        }
    }

    private FixSession session(SessionID id) {
        return Objects.requireNonNull(sessions.get(id));
    }

    @Override
    public String name() {
        return "fix:" + file;
    }

    @Override
    public boolean canWait() {
        return false;
    }

    /** Logs out, and returns when no more can arrive, so that the last fills are in time for the last delivery. */
    @Override
    public synchronized void close() {
        ending.countDown();
        if (initiator != null) {
            sessions.values().forEach(FixSession::logOut);
            initiator.stop();
            initiator = null;
        }
        IOUtils.closeQuietly(lock);
    }

    private final class Dispatcher extends ApplicationAdapter {
        @Override
        public void onLogon(SessionID id) {
            session(id).onLogon();
        }

        @Override
        public void toAdmin(Message message, SessionID id) {
            session(id).beforeSending(message);
        }

        @Override
        public void toApp(Message message, SessionID id) {
            session(id).beforeSending(message);
        }

        @Override
        public void fromAdmin(Message message, SessionID id) {
            session(id).onMessage(message.toRawString());
        }

        @Override
        public void fromApp(Message message, SessionID id) {
            session(id).onMessage(message.toRawString());
        }
    }
}
