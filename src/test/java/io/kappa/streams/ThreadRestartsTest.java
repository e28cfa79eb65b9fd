package io.kappa.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.KappaException;
import java.time.Duration;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class ThreadRestartsTest {

    private final ThreadRestarts restarts = new ThreadRestarts();

    private boolean allowedAtMinute(int minute) {
        return restarts.allowRetry(
                new StreamsException(new InvalidTxnStateException("aborted")),
                Duration.ofMinutes(minute).toNanos());
    }

    @Test
    void anAbortedTransactionIsRetriedUnlessItKeepsComing() {
        assertThat(IntStream.of(0, 1, 2, 3, 4, 5, 60).mapToObj(this::allowedAtMinute))
                .containsExactly(true, true, true, true, true, false, true);
    }

    @Test
    void whatOnlyTheUserCanMendIsNotRetried() {
        assertThat(restarts.allowRetry(new StreamsException(new KappaException("calendar")), 0))
                .isFalse();
    }
}
