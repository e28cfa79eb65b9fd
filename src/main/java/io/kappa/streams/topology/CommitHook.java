package io.kappa.streams.topology;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Runs an action before the next commit. Kafka Streams has no such hook, but it empties each store's cache before it
 * commits. So {@link #arm} puts an entry in a cached store, and the store beneath the cache runs the action when that
 * entry reaches it. If caching is turned off, the action runs at once.
 */
final class CommitHook {
    private static final String STORE = "commit-hook";

    /** The hooks that wait, by their entries' keys, since a key is all that the store is given. */
    private static final Map<Long, CommitHook> ARMED = new ConcurrentHashMap<>();

    private static final AtomicLong LAST_KEY = new AtomicLong();

    private final long key = LAST_KEY.incrementAndGet();
    private final KeyValueStore<Long, Long> store;
    private final Runnable action;
    private boolean isArmed;

    CommitHook(ProcessingContext context, Runnable action) {
        this.store = context.getStateStore(STORE);
        this.action = action;
    }

    static StoreBuilder<KeyValueStore<Long, Long>> storeBuilder() {
        return Stores.keyValueStoreBuilder(new ArrivalsSupplier(), Serdes.Long(), Serdes.Long())
                .withCachingEnabled()
                .withLoggingDisabled();
    }

    void arm() {
        if (!isArmed) {
            isArmed = true;
            ARMED.put(key, this);
            store.put(key, key);
        }
    }

    /**
     * Disarms the hook. Nothing is lost, since a task is closed only after its last commit, or when its transaction is
     * aborted.
     */
    void close() {
        ARMED.remove(key);
    }

    private static final class ArrivalsSupplier implements KeyValueBytesStoreSupplier {
        @Override
        public String name() {
            return STORE;
        }

        @Override
        public KeyValueStore<Bytes, byte[]> get() {
            return new Arrivals();
        }

        @Override
        public String metricsScope() {
            return STORE;
        }
    }

    /** The store beneath the cache. It keeps nothing, and only runs the hook whose entry arrives. */
    private static final class Arrivals implements KeyValueStore<Bytes, byte[]> {
        private volatile boolean isOpen;

        @Override
        public void put(Bytes key, byte[] value) {
            CommitHook hook = ARMED.remove(ByteBuffer.wrap(key.get()).getLong());
            if (hook != null) {
                hook.isArmed = false;
                hook.action.run();
            }
        }

        @Override
        public void init(StateStoreContext context, StateStore root) {
            context.register(root, (key, value) -> {});
            isOpen = true;
        }

        @Override
        public String name() {
            return STORE;
        }

        @Override
        public void close() {
            isOpen = false;
        }

        @Override
        public boolean isOpen() {
            return isOpen;
        }

        @Override
        public boolean persistent() {
            return false;
        }

        @Override
        public Position getPosition() {
            return Position.emptyPosition();
        }

        @Override
        public long approximateNumEntries() {
            return 0;
        }

        @Override
        public byte @Nullable [] get(Bytes key) {
            return null;
        }

        @Override
        public byte[] putIfAbsent(Bytes key, byte[] value) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
            throw new UnsupportedOperationException();
        }

        @Override
        public byte[] delete(Bytes key) {
            throw new UnsupportedOperationException();
        }

        @Override
        public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
            throw new UnsupportedOperationException();
        }

        @Override
        public KeyValueIterator<Bytes, byte[]> all() {
            throw new UnsupportedOperationException();
        }
    }
}
