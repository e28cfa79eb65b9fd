package io.kappa.streams;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.StreamsGroupMemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** What the cluster knows of one prefix's workers. */
final class WorkerGroup {
    /** Kafka Streams puts a process's id into its transactional ids and, unless told otherwise, into its clients' ids. */
    private static final Pattern PROCESS_ID =
            Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}(?=-(StreamThread-)?\\d+(-consumer)?$)");

    private final Cluster cluster;
    private final Admin admin;

    WorkerGroup(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    Map<TopicPartition, Long> committedOffsets() {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        KafkaFailures.explaining(
                        cluster,
                        () -> admin.listConsumerGroupOffsets(cluster.applicationId())
                                .partitionsToOffsetAndMetadata()
                                .get())
                .forEach((partition, done) -> {
                    if (done != null) {
                        offsets.put(partition, done.offset());
                    }
                });
        return offsets;
    }

    /**
     * Aborts the open transactions of workers that have left the group, which would hold up their successors and every
     * reader until they timed out. A worker that is alive after all carries on from its last commit.
     */
    void abortOrphanedTransactions() {
        KafkaFailures.explaining(cluster, () -> {
            Pattern own = Pattern.compile(Pattern.quote(cluster.applicationId() + "-") + PROCESS_ID + "-\\d+");
            List<String> open = admin
                    .listTransactions(new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
                    .all()
                    .get()
                    .stream()
                    .map(TransactionListing::transactionalId)
                    .filter(own.asMatchPredicate())
                    .toList();
            if (open.isEmpty()) {
                return open;
            }
            List<String> members = memberProcesses();
            List<String> orphans =
                    open.stream().filter(id -> !members.contains(processOf(id))).toList();
            if (!orphans.isEmpty() && !members.isEmpty() && !members.contains("")) {
                admin.fenceProducers(orphans).all().get();
            }
            return orphans;
        });
    }

    /** Under {@code group.protocol=streams} the group is no consumer group, and must be asked about in another way. */
    private List<String> memberProcesses() throws ExecutionException, InterruptedException {
        List<String> group = List.of(cluster.applicationId());
        try {
            return admin.describeConsumerGroups(group).all().get().values().stream()
                    .flatMap(found -> found.members().stream())
                    .map(member -> processOf(member.clientId()))
                    .toList();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof GroupIdNotFoundException)) {
                throw e;
            }
            return admin.describeStreamsGroups(group).all().get().values().stream()
                    .flatMap(found -> found.members().stream())
                    .map(StreamsGroupMemberDescription::processId)
                    .toList();
        }
    }

    /** Empty if the id names none. */
    private static String processOf(String id) {
        return PROCESS_ID
                .matcher(id)
                .results()
                .map(MatchResult::group)
                .findFirst()
                .orElse("");
    }
}
