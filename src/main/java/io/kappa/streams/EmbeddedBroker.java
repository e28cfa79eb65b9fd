package io.kappa.streams;

import io.kappa.KappaException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** A real single-node KRaft broker in this process, on loopback. The one place that uses Kafka's internal classes. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int NODE_ID = 1;
    private static final long FENCING_MILLIS = 1_500;
    private static final String CONTROLLER_LISTENER = "CONTROLLER";

    private final KafkaRaftServer server;
    private final WorkFolder folder;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, WorkFolder folder, int port) {
        this.server = server;
        this.folder = folder;
        this.port = port;
    }

    /** Starts a broker on a free port, whose data goes when it is closed. */
    public static EmbeddedBroker start() throws IOException {
        return start(0, null, Map.of());
    }

    /**
     * Starts a broker, and returns when it takes clients.
     *
     * @param port 0 picks a free one
     * @param dataFolder where the data is kept; null for a temporary folder
     * @param overrides broker settings. The listeners are named CLIENTS and CONTROLLER.
     */
    public static EmbeddedBroker start(int port, @Nullable Path dataFolder, Map<String, String> overrides)
            throws IOException {
        int clientPort;
        int controllerPort;
        try (ServerSocket clients = reserve(port);
                ServerSocket controller = reserve(0)) {
            clientPort = clients.getLocalPort();
            controllerPort = controller.getLocalPort();
        }
        WorkFolder folder = WorkFolder.atOrTemporary(dataFolder, "kappa-broker-");
        try {
            Properties settings = settings(folder.path(), clientPort, controllerPort);
            if (Files.exists(folder.path().resolve("meta.properties"))) {
                requireUnlocked(folder.path());
                fenceEarlierRun(settings, controllerPort);
            } else {
                format(folder.path());
            }
            settings.putAll(overrides);
            return new EmbeddedBroker(startup(settings), folder, clientPort);
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    public String bootstrap() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        try (folder) {
            server.shutdown();
            server.awaitShutdown();
        }
    }

    private static ServerSocket reserve(int port) throws IOException {
        try {
            return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
        } catch (BindException e) {
            throw new KappaException(
                    "Cannot listen on port " + port + ": " + e.getMessage() + ". Choose another with --port.", e);
        }
    }

    private static Properties settings(Path folder, int clientPort, int controllerPort) {
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", Integer.toString(NODE_ID));
        settings.put("log.dirs", folder.toString());
        settings.put(
                "listeners", "CLIENTS://" + HOST + ":" + clientPort + ",CONTROLLER://" + HOST + ":" + controllerPort);
        settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("inter.broker.listener.name", "CLIENTS");
        settings.put("controller.listener.names", CONTROLLER_LISTENER);
        settings.put("controller.quorum.voters", NODE_ID + "@" + HOST + ":" + controllerPort);
        settings.put("auto.create.topics.enable", "false");
        for (String internalTopic : new String[] {"offsets.topic", "transaction.state.log"}) {
            settings.put(internalTopic + ".num.partitions", "1");
            settings.put(internalTopic + ".replication.factor", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        // A lone broker has nobody to wait for, at start-up, in a rebalance or at shutdown.
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("group.streams.initial.rebalance.delay.ms", "0");
        settings.put("controlled.shutdown.enable", "false");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        // Lets a worker under group.protocol=streams have its short session.
        settings.put("group.streams.min.session.timeout.ms", "6000");
        settings.put("group.streams.min.heartbeat.interval.ms", "1000");
        // The default, 128 MB, would be half of a small heap.
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        return settings;
    }

    private static KafkaRaftServer startup(Properties settings) {
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
        return server;
    }

    /**
     * Runs the controller alone until it has noticed that the last run's broker is gone. Otherwise the new broker leads
     * its partitions under the old registration, and can lose them midway through ending an open transaction. The markers
     * are then never written, and every read-committed consumer waits for them for ever.
     */
    private static void fenceEarlierRun(Properties brokerSettings, int controllerPort) {
        Properties settings = new Properties();
        settings.putAll(brokerSettings);
        settings.put("process.roles", "controller");
        settings.put("listeners", CONTROLLER_LISTENER + "://" + HOST + ":" + controllerPort);
        settings.put("broker.session.timeout.ms", "100");
        settings.put("broker.heartbeat.interval.ms", "50");
        KafkaRaftServer controller = startup(settings);
        try {
            Thread.sleep(FENCING_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            controller.shutdown();
            controller.awaitShutdown();
        }
    }

    private static void requireUsable(Path folder) throws IOException {
        if (folder.toString().contains(",")) {
            throw new KappaException(folder + ": Kafka cannot use a path with a comma. Choose another folder.");
        }
        try (Stream<Path> files = Files.list(folder)) {
            if (files.findAny().isPresent()) {
                throw new KappaException(
                        folder + " holds other files than a broker's. Give --dir a new or empty folder.");
            }
        }
    }

    /** Kafka finds a folder in use too, but by halting the process. */
    private static void requireUnlocked(Path folder) throws IOException {
        Path lockFile = folder.resolve(".lock");
        try (FileChannel channel = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileLock lock = channel.tryLock()) {
            if (lock == null) {
                throw new KappaException(folder + " is in use by another broker. Stop it, or choose another --dir.");
            }
        }
    }

    private static void format(Path folder) throws IOException {
        requireUsable(folder);
        Formatter formatter = new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(NODE_ID)
                .setClusterId(Uuid.randomUuid().toString())
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setControllerListenerName(CONTROLLER_LISTENER)
                .setMetadataLogDirectory(folder.toString())
                .addDirectory(folder.toString());
        try {
            formatter.run();
        } catch (Exception e) {
            throw new IOException(folder + " could not be formatted: " + e.getMessage(), e);
        }
    }
}
