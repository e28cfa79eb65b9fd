package io.kappa.streams;

import io.kappa.KappaException;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsException;

/** Turns what Kafka's clients throw into messages with a remedy. */
final class KafkaFailures {
    private KafkaFailures() {}

    /** Runs work that talks to the cluster, and throws its failures as {@link #explain} words them. */
    static <T> T explaining(Cluster cluster, Callable<T> work) {
        try {
            return work.call();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KappaException("Interrupted while waiting for Kafka at " + cluster + ".", e);
        } catch (KafkaException | ExecutionException e) {
            throw explain(cluster, e);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw explain(cluster, e);
        }
    }

    /**
     * Gives a {@link KappaException} with the cause and the remedy. A bug in the pipeline is returned as it is, to keep
     * its stack trace.
     */
    static RuntimeException explain(Cluster cluster, Throwable failure) {
        List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
        for (Throwable cause : chain) {
            if (cause instanceof KappaException explained) {
                return explained;
            }
        }
        Throwable root = chain.get(chain.size() - 1);
        if (failure instanceof StreamsException streams && isBug(root)) {
            return streams;
        }
        return new KappaException(message(cluster, chain, root), failure);
    }

    /** Whether trying again cannot help, so that the user must act. */
    static boolean isPermanent(Throwable failure) {
        List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
        return Stream.of(
                        KappaException.class,
                        Error.class,
                        AuthenticationException.class,
                        AuthorizationException.class,
                        MissingSourceTopicException.class)
                .anyMatch(kind -> hasCause(chain, kind));
    }

    static String rootCause(Throwable failure) {
        Throwable root = ExceptionUtils.getRootCause(failure);
        return Objects.requireNonNullElse(root.getMessage(), root.toString()).replaceFirst("\\.$", "");
    }

    private static String message(Cluster cluster, List<Throwable> chain, Throwable root) {
        if (hasCause(chain, OutOfMemoryError.class)) {
            return "kappa ran out of memory. Give it more with JAVA_OPTS=-Xmx4g, or lower max-symbols.";
        }
        if (chain.stream().anyMatch(KafkaFailures::comesFromJaasParser)) {
            // The parser quotes the text around the fault, which may be the password.
            return "kafka.sasl.jaas.config is missing or cannot be read. Write it as: LOGIN_MODULE required"
                    + " username=\"NAME\" password=\"SECRET\";";
        }
        String cause = rootCause(root);
        if (hasCause(chain, GeneralSecurityException.class) && !hasCause(chain, AuthenticationException.class)) {
            return "A key store or trust store cannot be opened: " + cause
                    + ". Check the kafka.ssl.keystore and kafka.ssl.truststore settings.";
        }
        if (hasCause(chain, MissingSourceTopicException.class) || cause.contains("invalid partitions")) {
            return "The input topics under " + cluster.prefix() + " have been deleted, or their partitions changed: "
                    + cause + ". Stored state cannot follow that, so start afresh under another --prefix.";
        }
        if (hasCause(chain, AuthenticationException.class)) {
            return "Kafka at " + cluster + " refused the connection: " + cause
                    + ". Check the kafka.sasl and kafka.ssl settings.";
        }
        if (hasCause(chain, AuthorizationException.class)) {
            return "Kafka at " + cluster + " refused access: " + cause + ". Ask for rights on the topics, groups and"
                    + " transactional ids that start with \"" + cluster.prefix() + ".\".";
        }
        if (hasCause(chain, TimeoutException.class) && cause.startsWith("Expiring")) {
            return "Kafka at " + cluster + " stopped taking records: " + cause
                    + ". Check that its brokers are up and its partitions have leaders, and send again.";
        }
        if (hasCause(chain, TimeoutException.class)) {
            return "Kafka at " + cluster + " did not answer. Check --bootstrap and kafka.security.protocol,"
                    + " or start a local broker with: kappa broker";
        }
        if (hasCause(chain, ConfigException.class)) {
            String setting = cause.toLowerCase(Locale.ROOT).contains("bootstrap") ? "--bootstrap" : "the kafka setting";
            return "Kafka's client cannot start: " + cause + ". Correct " + setting + ".";
        }
        return "Kafka at " + cluster + " failed: " + cause + ". Run with KAPPA_LOG=warn to see more.";
    }

    private static boolean isBug(Throwable root) {
        return root instanceof RuntimeException && !(root instanceof KafkaException);
    }

    private static boolean comesFromJaasParser(Throwable cause) {
        return Arrays.stream(cause.getStackTrace())
                .anyMatch(frame -> frame.getClassName().matches(".*\\.Jaas(Config|Context)"));
    }

    private static boolean hasCause(List<Throwable> chain, Class<? extends Throwable> kind) {
        return chain.stream().anyMatch(kind::isInstance);
    }
}
