package io.kappa.connect.fix;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import quickfix.ApplicationAdapter;
import quickfix.ConfigError;
import quickfix.DefaultMessageFactory;
import quickfix.InvalidMessage;
import quickfix.MemoryStoreFactory;
import quickfix.Message;
import quickfix.RejectLogon;
import quickfix.Session;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.SocketAcceptor;

/** A QuickFIX/J acceptor on loopback. It checks all that it gets against the standard's dictionary. */
public final class Counterparty implements AutoCloseable {
    public static final String PASSWORD = "correct#horse battery";

    /** The market data requests that it got, written with bars. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    private final SessionID id;
    private final SocketAcceptor acceptor;

    /** It answers each market data request with {@code answers}. {@code settings} are further keys and values. */
    public Counterparty(String version, String name, List<String> answers, String... settings) throws ConfigError {
        id = new SessionID(version, name, "DESK");
        SessionSettings all = new SessionSettings();
        all.setString(id, "ConnectionType", "acceptor");
        all.setString(id, "SocketAcceptAddress", "127.0.0.1");
        all.setString(id, "SocketAcceptPort", "0");
        all.setString(id, "NonStopSession", "Y");
        // Username and Password came with FIX 4.3, though servers of 4.2 take them too.
        all.setBool(id, "AllowUnknownMsgFields", version.equals("FIX.4.2"));
        for (int i = 0; i < settings.length; i += 2) {
            all.setString(id, settings[i], settings[i + 1]);
        }
        ApplicationAdapter venue = new ApplicationAdapter() {
            @Override
            public void fromAdmin(Message message, SessionID unused) throws RejectLogon {
                String password = message.getOptionalString(554).orElse("none");
                if (message.toString().contains("\00135=A\001") && !password.equals(PASSWORD)) {
                    throw new RejectLogon("Wrong password " + password);
                }
            }

            @Override
            public void fromApp(Message message, SessionID unused) {
                requests.add(message.toString().replace('\001', '|'));
                answers.forEach(Counterparty.this::send);
            }
        };
        acceptor = new SocketAcceptor(
                venue, new MemoryStoreFactory(), all, new quickfix.SLF4JLogFactory(all), new DefaultMessageFactory());
        acceptor.start();
    }

    static String sessionText(String version, String name, int port) {
        return """
                [SESSION]
                BeginString=%s
                SenderCompID=DESK
                TargetCompID=%s
                SocketConnectHost=127.0.0.1
                SocketConnectPort=%d
                """.formatted(version, name, port);
    }

    /** The section of a session file that leads here, without a password. */
    public String sessionText() {
        int port =
                ((InetSocketAddress) acceptor.getEndpoints().iterator().next().getLocalAddress()).getPort();
        return sessionText(id.getBeginString(), id.getSenderCompID(), port);
    }

    Session session() {
        return Session.lookupSession(id);
    }

    /** Sends a message that is written with bars. While the desk is away, it is kept until the desk asks for it. */
    public void send(String text) {
        try {
            String raw = ("8=" + id.getBeginString() + "|9=0|" + text + "|10=000|").replace('|', '\001');
            session().send(new Message(raw, session().getDataDictionary(), false));
        } catch (InvalidMessage e) {
            throw new IllegalArgumentException(text, e);
        }
    }

    /** Writes past the session, straight to the socket. */
    void write(String text) {
        session().getResponder().send(text.replace('|', '\001'));
    }

    @Override
    public void close() {
        acceptor.stop(true);
    }
}
