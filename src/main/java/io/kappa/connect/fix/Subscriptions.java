package io.kappa.connect.fix;

import io.kappa.connect.SourceRequest.Prices;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import quickfix.Group;
import quickfix.Message;

/** A session's market data requests (35=V). Each symbol has its own, so that a refusal names the symbol. */
final class Subscriptions {
    private static final List<String> QUOTES = List.of(OrderBook.BID, OrderBook.OFFER);
    private static final List<String> TRADES = List.of("2");

    private final SessionPlan session;
    private final SymbolMap symbols;
    private final @Nullable Prices chosen;

    Subscriptions(SessionPlan session, SymbolMap symbols, @Nullable Prices chosen) {
        this.session = session;
        this.symbols = symbols;
        this.chosen = chosen;
    }

    /** Mids by default: every venue has quotes, and many have no trades. */
    Prices prices() {
        if (chosen != null) {
            return chosen;
        }
        return entryTypes().containsAll(QUOTES) ? Prices.QUOTES : Prices.TRADES;
    }

    private List<String> entryTypes() {
        if (session.has("MDEntryTypes")) {
            return List.of(session.text("MDEntryTypes").split("\\h*,\\h*"));
        }
        return chosen == Prices.TRADES ? TRADES : QUOTES;
    }

    List<Message> requests() {
        List<Message> requests = new ArrayList<>();
        for (String venueId : symbols.venueIds()) {
            boolean isOption = symbols.option(venueId).isPresent();
            requests.add(request(venueId, instrument(venueId), isOption ? QUOTES : entryTypes()));
            if (!isOption && session.isOn("OptionChains")) {
                Group chain = instrument(venueId);
                chain.setString(Tag.SECURITY_TYPE, "OPT");
                requests.add(request(venueId + "-options", chain, QUOTES));
            }
        }
        return requests;
    }

    private Group instrument(String venueId) {
        boolean isById = session.has("SecurityIDSource");
        // FIX 4.2 starts each instrument with tag 55. LMAX, on 4.4, has no such tag.
        boolean hasSymbol = !isById || session.text("BeginString").equals("FIX.4.2");
        Group instrument = new Group(Tag.NO_RELATED_SYM, hasSymbol ? Tag.SYMBOL : Tag.SECURITY_ID, new int[] {
            Tag.SYMBOL, Tag.SECURITY_ID, Tag.SECURITY_ID_SOURCE, Tag.SECURITY_TYPE
        });
        if (hasSymbol) {
            instrument.setString(Tag.SYMBOL, isById ? symbols.nameOf(venueId) : venueId);
        }
        if (isById) {
            instrument.setString(Tag.SECURITY_ID, venueId);
            instrument.setString(Tag.SECURITY_ID_SOURCE, session.text("SecurityIDSource"));
        }
        return instrument;
    }

    private Message request(String requestId, Group instrument, List<String> entryTypes) {
        Message request = new Message();
        request.getHeader().setString(Tag.MSG_TYPE, "V");
        request.setString(Tag.MD_REQ_ID, requestId);
        // A snapshot, and then updates.
        request.setString(Tag.SUBSCRIPTION_REQUEST_TYPE, "1");
        request.setString(Tag.MARKET_DEPTH, session.text("MarketDepth"));
        request.setString(Tag.MD_UPDATE_TYPE, session.text("MDUpdateType"));
        for (String type : entryTypes) {
            Group entry = new Group(Tag.NO_MD_ENTRY_TYPES, Tag.MD_ENTRY_TYPE);
            entry.setString(Tag.MD_ENTRY_TYPE, type);
            request.addGroup(entry);
        }
        request.addGroup(instrument);
        return request;
    }
}
