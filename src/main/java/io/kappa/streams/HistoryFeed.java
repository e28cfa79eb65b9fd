package io.kappa.streams;

import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.feed.Feed;
import io.kappa.streams.codec.SymbolInput;

/**
 * A feed for warming symbols up with past ticks. It marks each input as part of one load of history, which a worker
 * runs apart from the live instrument. Contracts and fills are not marked, and go to the live instrument.
 */
public record HistoryFeed(KafkaFeed live, long historyId) implements Feed {
    @Override
    public void send(String symbol, Incoming input) {
        if (input instanceof ContractChange || input instanceof Fill) {
            live.send(symbol, input);
        } else {
            live.send(new SymbolInput(symbol, input, historyId));
        }
    }

    @Override
    public void reject(Reject reject) {
        live.reject(reject);
    }

    @Override
    public void barrier() {
        live.barrier();
    }
}
