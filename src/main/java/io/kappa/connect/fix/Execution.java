package io.kappa.connect.fix;

import io.kappa.pipeline.Fill;

/**
 * An execution report as it was sent on.
 *
 * @param execId the report's own id
 * @param execRefId the id of the report that it busts or corrects; empty for a trade
 * @param reportMicros the report's own time, whereas a correction's fill keeps that of the trade
 */
record Execution(String execId, String execRefId, long reportMicros, Traded traded, Fill fill) {
    boolean amends() {
        return !execRefId.isEmpty();
    }
}
