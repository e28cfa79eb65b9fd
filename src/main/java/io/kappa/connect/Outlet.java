package io.kappa.connect;

import io.kappa.pipeline.feed.Feed;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Where a live source's input goes.
 *
 * @param flush returns once all that was sent is safe, however long that takes
 * @param contractIds reads, by underlying, the ids of the contracts that the pipeline has been sent by now
 */
public record Outlet(Feed feed, Runnable flush, Supplier<Map<String, Set<String>>> contractIds) {}
