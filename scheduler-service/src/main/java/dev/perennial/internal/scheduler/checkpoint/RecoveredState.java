package dev.perennial.internal.scheduler.checkpoint;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.Effects;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.SiteState;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a partition had in memory at its last checkpoint, folded from the journal. */
public final class RecoveredState {
    private record Queue(QueueState state, ArrayDeque<ByteString> tail) {}

    private final Map<Long, Queue> queues = new LinkedHashMap<>();
    private final Map<String, SiteState> sites = new LinkedHashMap<>();
    private final Map<String, Flight> inFlightPages = new LinkedHashMap<>();
    private Checkpoint last = Checkpoint.getDefaultInstance();

    private RecoveredState() {}

    public static RecoveredState from(CheckpointLog checkpointLog) {
        RecoveredState recovered = new RecoveredState();
        checkpointLog.replay(recovered::apply);
        return recovered;
    }

    private void apply(Checkpoint checkpoint) {
        checkpoint.getRemovedQueuesList().forEach(queues::remove);
        checkpoint.getRemovedSitesList().forEach(sites::remove);
        checkpoint.getRemovedFlightsList().forEach(inFlightPages::remove);
        for (QueueState state : checkpoint.getQueuesList()) {
            Queue before = queues.get(state.getId());
            ArrayDeque<ByteString> tail = before == null ? new ArrayDeque<>() : before.tail();
            tail.addAll(state.getAppendedList());
            while (tail.size() > state.getTailSize()) {
                tail.removeFirst();
            }
            queues.put(
                    state.getId(), new Queue(state.toBuilder().clearAppended().build(), tail));
        }
        checkpoint.getSitesList().forEach(site -> sites.put(site.getHost(), site));
        checkpoint
                .getFlightsList()
                .forEach(inFlight -> inFlightPages.put(inFlight.getPage().getUrl(), inFlight));
        last = checkpoint;
    }

    /** Each queue, with its whole tail. */
    public List<QueueState> queues() {
        return queues.values().stream()
                .map(queue ->
                        queue.state().toBuilder().addAllAppended(queue.tail()).build())
                .toList();
    }

    public Collection<SiteState> sites() {
        return sites.values();
    }

    public Collection<Flight> inFlightPages() {
        return inFlightPages.values();
    }

    public PartitionState partition() {
        return last.getPartition();
    }

    /** The effects of the last checkpoint, which its owner may have died before carrying out. */
    public Effects effects() {
        return last.getEffects();
    }
}
