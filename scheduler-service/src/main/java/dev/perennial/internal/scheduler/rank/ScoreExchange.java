package dev.perennial.internal.scheduler.rank;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Credit;
import dev.perennial.internal.proto.CreditSequences;
import dev.perennial.internal.proto.Credits;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.queue.QueueSet;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import dev.perennial.internal.store.RecordDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Carries credits (changes to a URL's backlinks and rank) to the partitions that own their URLs (the exchange mode of
 * Cho, 2001). A batch names each URL once, and a URL that has been in recent batches waits for a slower one, so popular
 * URLs are not sent again and again.
 */
public final class ScoreExchange {
    private static final long BATCH_MS = 1_000;
    private static final long POPULAR_BATCH_MS = 30_000;
    private static final int BATCH = 8_192;
    private static final int MESSAGE_BYTES = 256 << 10;
    private static final int SENT_HASHES = 1 << 14;

    private final QueueSet queues;
    private final PendingEffects effects;
    private final PartitionTotals partitionTotals;
    private final int partition;
    private final int partitions;
    private final CreditSequences.Builder sequences;
    private final Map<String, Integer> owners = new HashMap<>();
    // Hashes of URLs that were sent. Forgetting or mistaking one changes only when a credit goes.
    private final int[] sent = new int[SENT_HASHES];
    private long batchAt;
    private long popularBatchAt;

    public ScoreExchange(
            ScoreTaskQueues scoreTasks,
            PendingEffects effects,
            PartitionTotals partitionTotals,
            int partition,
            int partitions,
            PartitionState state) {
        queues = scoreTasks.queues;
        this.effects = effects;
        this.partitionTotals = partitionTotals;
        this.partition = partition;
        this.partitions = partitions;
        sequences = state.getCreditSequences().toBuilder();
    }

    /** Whether the batch is new. */
    boolean accept(Credits batch) {
        if (batch.getSequence() <= sequences.getLastReceivedOrDefault(batch.getFromPartition(), 0)) {
            return false;
        }
        sequences.putLastReceived(batch.getFromPartition(), batch.getSequence());
        return true;
    }

    /** Takes the credit for the next batch, unless its URL is this partition's own. */
    boolean forwardIfRemote(Credit credit) {
        if (partitions == 1 || ownerOf(credit) == partition) {
            return false;
        }
        int hash = credit.getUrl().hashCode();
        queues.add(
                sent[hash & (SENT_HASHES - 1)] == hash ? ScoreTaskQueues.POPULAR_CREDITS : ScoreTaskQueues.CREDITS,
                credit.toByteString());
        return true;
    }

    /** Sends the batches that are full or due, with the next checkpoint. */
    void flush(long now) {
        if (dueAt(ScoreTaskQueues.CREDITS, batchAt) <= now) {
            send(queues.take(ScoreTaskQueues.CREDITS, BATCH));
            batchAt = now + BATCH_MS;
        }
        if (dueAt(ScoreTaskQueues.POPULAR_CREDITS, popularBatchAt) <= now) {
            send(queues.take(ScoreTaskQueues.POPULAR_CREDITS, BATCH));
            popularBatchAt = now + POPULAR_BATCH_MS;
        }
        owners.clear();
    }

    long nextWorkAt() {
        return Math.min(
                dueAt(ScoreTaskQueues.CREDITS, batchAt), dueAt(ScoreTaskQueues.POPULAR_CREDITS, popularBatchAt));
    }

    /** Whether credits are made faster than they are sent. */
    boolean isBehind() {
        return queues.size(ScoreTaskQueues.CREDITS) + queues.size(ScoreTaskQueues.POPULAR_CREDITS) >= 4L * BATCH;
    }

    void saveTo(PartitionState.Builder state) {
        if (sequences.getLastSent() > 0 || sequences.getLastReceivedCount() > 0) {
            state.setCreditSequences(sequences);
        }
    }

    private long dueAt(int slot, long timer) {
        return queues.size(slot) == 0 ? ReadyTimes.NEVER : queues.size(slot) >= BATCH ? 0 : timer;
    }

    private void send(List<ByteString> records) {
        ScoreSums sums = new ScoreSums();
        records.forEach(record -> sums.add(RecordDecoder.parse(Credit.parser(), record)));
        Map<Integer, List<Credit>> byOwner = new TreeMap<>();
        for (Credit credit : sums.drain().values()) {
            sent[credit.getUrl().hashCode() & (SENT_HASHES - 1)] =
                    credit.getUrl().hashCode();
            byOwner.computeIfAbsent(ownerOf(credit), unused -> new ArrayList<>())
                    .add(credit);
        }
        for (List<Credit> credits : byOwner.values()) {
            for (int from = 0, to = 0; from < credits.size(); from = to) {
                for (int bytes = 0; to < credits.size() && bytes < MESSAGE_BYTES; to++) {
                    bytes += credits.get(to).getSerializedSize();
                }
                sendBatch(credits.subList(from, to));
            }
        }
    }

    private void sendBatch(List<Credit> credits) {
        sequences.setLastSent(sequences.getLastSent() + 1);
        partitionTotals.totals().setUrlsExchanged(partitionTotals.totals().getUrlsExchanged() + credits.size());
        effects.sendToOwnerOf(
                PageUrls.hostOf(credits.get(0).getUrl()),
                SchedulerMessage.newBuilder()
                        .setCredits(Credits.newBuilder()
                                .setFromPartition(partition)
                                .setSequence(sequences.getLastSent())
                                .addAllCredits(credits)));
    }

    private int ownerOf(Credit credit) {
        return owners.computeIfAbsent(
                PageUrls.hostOf(credit.getUrl()),
                host -> MessageEnvelope.toOwnerOf(host, SchedulerMessage.getDefaultInstance())
                        .partition(partitions));
    }
}
