package io.kappa.connect.fix;

import io.kappa.KappaException;
import io.kappa.connect.Intake;
import io.kappa.connect.SourceRequest;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.tickfile.table.Cells;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import quickfix.Message;
import quickfix.Session;

/** What kappa does on one session: it logs on, subscribes, hands messages to their readers, and knows which failures are final. */
final class FixSession {
    /** A counterparty that does not know the ids just hangs up. So may a network, once or twice. */
    private static final int MAX_FAILURES = 3;

    private static final int MAX_RAW_BYTES = 16 << 10;
    private static final String DUPLICATE_REQUEST = "1";

    /** What all sessions of a file have in common. {@code failures} takes what ends the feed. */
    record Shared(Intake intake, Passwords secrets, ExecutionReader executions, Consumer<RuntimeException> failures) {}

    private final SessionPlan plan;
    private final Supplier<List<Message>> requests;
    private final MarketDataReader marketData;
    private final Shared shared;

    /** The ids of this connection's requests, by their sequence numbers. */
    private final Map<String, String> requestIds = new ConcurrentHashMap<>();

    private final AtomicInteger unansweredLogons = new AtomicInteger();
    private final AtomicInteger oversizedMessages = new AtomicInteger();
    private final AtomicBoolean mustSubscribeAgain = new AtomicBoolean();
    private volatile boolean hasSubscribedAgain;
    private volatile boolean isLoggedOn;
    private volatile boolean hasEverLoggedOn;
    private volatile boolean isStopping;
    private boolean hasToldOfTradeCapture;

    FixSession(SessionPlan plan, Supplier<List<Message>> requests, MarketDataReader marketData, Shared shared) {
        this.plan = plan;
        this.requests = requests;
        this.marketData = marketData;
        this.shared = shared;
    }

    String name() {
        return plan.id().toString();
    }

    boolean isLoggedOn() {
        return isLoggedOn;
    }

    void onLogon() {
        hasEverLoggedOn = true;
        hasSubscribedAgain = false;
        marketData.onLogon();
        subscribe();
        isLoggedOn = true;
        note("logged on.");
    }

    private void subscribe() {
        requestIds.clear();
        Session session = Session.lookupSession(plan.id());
        if (session != null) {
            requests.get().forEach(session::send);
        }
    }

    /** Call it often. It sends what cannot be sent from within one of QuickFIX/J's calls. */
    void catchUp() {
        if (mustSubscribeAgain.getAndSet(false) && isLoggedOn) {
            hasSubscribedAgain = true;
            subscribe();
        }
    }

    void beforeSending(Message message) {
        Fields fields = Fields.parse(message.toString());
        switch (fields.text(Tag.MSG_TYPE)) {
            case "A" -> {
                if (plan.has("Username")) {
                    message.setString(Tag.USERNAME, plan.text("Username"));
                }
                if (plan.has("Password")) {
                    message.setString(Tag.PASSWORD, plan.text("Password"));
                }
            }
            case "V" -> requestIds.put(fields.text(Tag.MSG_SEQ_NUM), fields.text(Tag.MD_REQ_ID));
            case "4" -> {
                // A gap fill tells the counterparty to pass over the messages that it covers.
                if (requestIds.keySet().stream()
                        .mapToLong(Long::parseLong)
                        .anyMatch(number ->
                                number >= fields.number(Tag.MSG_SEQ_NUM) && number < fields.number(Tag.NEW_SEQ_NO))) {
                    mustSubscribeAgain.set(true);
                }
            }
            case "5" -> {
                String text = fields.text(Tag.TEXT);
                if (text.startsWith("MsgSeqNum too low") || (!isLoggedOn && !text.isEmpty())) {
                    fail("kappa cannot accept the counterparty's message: " + text + ". " + logonRemedy(text));
                }
            }
            default -> {}
        }
    }

    void onMessage(String raw) {
        Fields message = Fields.parse(raw);
        String type = message.text(Tag.MSG_TYPE);
        try {
            switch (type) {
                case "W", "X" -> marketData.read(message);
                case "8" -> shared.executions().read(message, plan);
                case "3", "j", "Y" -> onRefusal(message);
                case "5" -> onLogout(message);
                case "AE" -> tellOfTradeCapture();
                default -> {}
            }
        } catch (IllegalArgumentException e) {
            if (type.equals("8")) {
                reject(
                        RejectReason.INVALID_FILL,
                        "The execution report " + Cells.quote(message.text(Tag.EXEC_ID)) + " is not counted: "
                                + e.getMessage() + ". Send its fill with kappa publish --fills.",
                        raw);
            } else {
                reject(RejectReason.UNDECODABLE, "Market data cannot be read: " + e.getMessage() + ".", raw);
            }
        } catch (RuntimeException e) {
            shared.failures().accept(e);
            // The session then does not count the message, and will ask for it again.
            throw e;
        }
    }

    private void tellOfTradeCapture() {
        if (!hasToldOfTradeCapture) {
            hasToldOfTradeCapture = true;
            note("trade capture reports (35=AE) are not read. Ask the counterparty for execution reports.");
        }
    }

    private void onLogout(Fields logout) {
        if (!isLoggedOn) {
            fail("the logon was refused: " + reasonOf(logout) + ". " + logonRemedy(logout.text(Tag.TEXT)));
        }
    }

    private void onRefusal(Fields refusal) {
        boolean isOfMarketData = refusal.is(Tag.MSG_TYPE, "Y");
        String requestId = requestIds.getOrDefault(
                refusal.text(Tag.REF_SEQ_NUM),
                refusal.text(isOfMarketData ? Tag.MD_REQ_ID : Tag.BUSINESS_REJECT_REF_ID));
        boolean isOfRequest =
                isOfMarketData || refusal.is(Tag.REF_MSG_TYPE, "V") || requestIds.containsValue(requestId);
        if (refusal.isResent() || (hasSubscribedAgain && refusal.is(Tag.MD_REQ_REJ_REASON, DUPLICATE_REQUEST))) {
            // The first is about an earlier connection. The second shows that the first request has counted after all.
            return;
        }
        if (isOfRequest) {
            fail(
                    "the subscription" + (requestId.isEmpty() ? "" : " to " + requestId) + " was refused: "
                            + reasonOf(refusal)
                            + ". Check --symbols and --prices, and the session's MarketData, MarketDepth, MDUpdateType and SecurityIDSource.");
        } else if (!isLoggedOn || refusal.is(Tag.REF_MSG_TYPE, "A")) {
            fail("the logon was refused: " + reasonOf(refusal) + ". " + logonRemedy(""));
        } else {
            note("the counterparty rejected a message: " + reasonOf(refusal) + ".");
        }
    }

    private static String reasonOf(Fields message) {
        return (message.has(Tag.TEXT) ? "\"" + message.text(Tag.TEXT) + "\"" : "no reason was given")
                + (message.has(Tag.MD_REQ_REJ_REASON) ? " (281=" + message.text(Tag.MD_REQ_REJ_REASON) + ")" : "")
                + (message.has(Tag.REF_TAG_ID) ? " (about tag " + message.text(Tag.REF_TAG_ID) + ")" : "");
    }

    private String logonRemedy(String text) {
        return text.toLowerCase(Locale.ROOT).contains("seq")
                ? "The sequence numbers are in " + plan.text("FileStorePath") + ". Give the session the counterparty's"
                        + " StartTime and EndTime, or log on once with ResetOnLogon=Y, which gives up the fills that were missed."
                : "Check its ids, Username, Password and TLS settings, and this machine's clock.";
    }

    void onDisconnected(String reason) {
        isLoggedOn = false;
        if (!hasEverLoggedOn && unansweredLogons.incrementAndGet() >= MAX_FAILURES) {
            fail(MAX_FAILURES + " logons in a row got no answer: " + reason + ". " + logonRemedy(""));
        }
        note(reason + ". Connecting again.");
    }

    void onUnreachable(String reason) {
        note("cannot connect to " + reason + ".");
    }

    void onGarbled(String raw) {
        reject(
                RejectReason.UNDECODABLE,
                "A message is garbled, or has the wrong checksum. It will be asked for again.",
                raw);
    }

    void onOversized() {
        String cause = "message of over " + (SourceRequest.MAX_MESSAGE_BYTES >> 20) + " MiB was refused";
        reject(RejectReason.RECORD_TOO_LARGE, "A " + cause + ", and its connection closed.", "");
        // The counterparty may well resend it for ever.
        if (oversizedMessages.incrementAndGet() >= MAX_FAILURES) {
            fail("a " + cause + " " + MAX_FAILURES
                    + " times. Lower MarketDepth, or ask the counterparty to skip the message.");
        }
    }

    /** What happens from now on is no news, and no failure. */
    void logOut() {
        isStopping = true;
        Session session = Session.lookupSession(plan.id());
        if (session != null && isLoggedOn) {
            session.logout();
            try {
                // QuickFIX/J's timer would take up to a second to send it.
                session.next();
            } catch (IOException e) {
                onDisconnected(e.toString());
            }
        }
    }

    private void reject(RejectReason reason, String detail, String raw) {
        byte[] bytes =
                StringUtils.left(shared.secrets().hide(raw), MAX_RAW_BYTES).getBytes(StandardCharsets.ISO_8859_1);
        long sequence = NumberUtils.toLong(Fields.parse(raw).text(Tag.MSG_SEQ_NUM));
        shared.intake()
                .reject(reason.reject(shared.secrets().printable(detail), null)
                        .from(name(), null, sequence > 0 ? sequence : null, ByteBuffer.wrap(bytes)));
    }

    private void note(String message) {
        if (!isStopping) {
            shared.intake().note(name() + ": " + shared.secrets().printable(message));
        }
    }

    private void fail(String message) {
        if (!isStopping) {
            isStopping = true;
            shared.failures()
                    .accept(new KappaException(plan.place() + ": " + name() + ": "
                            + shared.secrets().printable(message)));
        }
    }
}
