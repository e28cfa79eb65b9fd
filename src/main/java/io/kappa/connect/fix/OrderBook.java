package io.kappa.connect.fix;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** One instrument's bids and offers, as the entries of market data messages change them. */
final class OrderBook {
    static final String BID = "0";
    static final String OFFER = "1";
    static final String CHANGE = "1";
    static final String DELETE = "2";

    private final BookSide bids = new BookSide(Comparator.reverseOrder());
    private final BookSide offers = new BookSide(Comparator.naturalOrder());

    /** The levels that were subscribed to. 0 means all. */
    private final int depth;

    /** The best bid and offer. An empty side is null. */
    record Top(@Nullable Double bid, @Nullable Double offer) {}

    OrderBook(int depth) {
        this.depth = depth;
    }

    Top top() {
        return new Top(bids.best(), offers.best());
    }

    void clear() {
        bids.clear();
        offers.clear();
    }

    boolean has(String entryId) {
        return bids.has(entryId) || offers.has(entryId);
    }

    /** Takes a bid or an offer. A change or a delete may leave its side to be found by its id. */
    void apply(Fields entry, boolean isSnapshot) {
        String id = entry.text(Tag.MD_ENTRY_ID);
        String earlierId = entry.has(Tag.MD_ENTRY_REF_ID) ? entry.text(Tag.MD_ENTRY_REF_ID) : id;
        if (!entry.has(Tag.MD_ENTRY_TYPE) && !has(earlierId)) {
            return;
        }
        boolean isBid = entry.has(Tag.MD_ENTRY_TYPE) ? entry.is(Tag.MD_ENTRY_TYPE, BID) : bids.has(earlierId);
        BookSide side = isBid ? bids : offers;
        Double price = entry.has(Tag.MD_ENTRY_PX) ? (Double) entry.number(Tag.MD_ENTRY_PX) : null;
        // Venues show an empty side as a price of 0. An indicative quote may have a size of 0, and stands all the same.
        boolean isGone = entry.is(Tag.MD_UPDATE_ACTION, DELETE)
                || (price != null && price <= 0)
                || (entry.is(Tag.MD_UPDATE_ACTION, CHANGE) && entry.number(Tag.MD_ENTRY_SIZE, 1) == 0);
        if (!id.isEmpty()) {
            Double earlierPrice = side.has(earlierId) ? side.remove(earlierId) : side.remove(id);
            Double newPrice = price != null ? price : earlierPrice;
            if (!isGone && newPrice != null) {
                side.put(id, newPrice);
            }
        } else if (!isSnapshot) {
            applyByPrice(side, entry, price, isGone);
        } else if (price != null && !isGone) {
            side.putPrice(price);
        }
    }

    private void applyByPrice(BookSide side, Fields entry, @Nullable Double price, boolean isGone) {
        int level = (int) entry.number(Tag.MD_PRICE_LEVEL, entry.number(Tag.MD_ENTRY_POSITION_NO, depth == 1 ? 1 : 0));
        if (isGone && price != null && price > 0) {
            side.removePrice(price);
        } else if (isGone && level > 0) {
            side.removeLevel(level);
        } else if (!isGone && price != null) {
            // With one level, a new price takes the old one's place, even if it is worse.
            if (level > 0 && (depth == 1 || entry.is(Tag.MD_UPDATE_ACTION, CHANGE))) {
                side.removeLevel(level);
            }
            side.putPrice(price);
            if (depth > 0) {
                side.keepBest(Math.max(depth, level));
            }
        }
    }
}
