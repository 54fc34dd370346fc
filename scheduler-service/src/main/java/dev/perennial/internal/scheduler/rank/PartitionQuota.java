package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.policy.order.PartitionQuotas;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import dev.perennial.internal.store.views.StatusRows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** This partition's part of the page limit. */
public final class PartitionQuota {
    private static final long REFRESH_MS = 500;

    private final StatusRows statusRows;
    private final long pageLimit;
    private final int partition;
    private final List<Totals> published;
    private final boolean divided;
    private long quota;
    private long refreshedAt;

    public PartitionQuota(StatusRows statusRows, Optional<Integer> maxPages, int partition, int partitions) {
        this.statusRows = statusRows;
        this.partition = partition;
        pageLimit = maxPages.map(Integer::longValue).orElse(Long.MAX_VALUE);
        divided = maxPages.isPresent() && partitions > 1;
        published = new ArrayList<>(Collections.nCopies(partitions, Totals.getDefaultInstance()));
        quota = pageLimit;
    }

    long quota(long now) {
        if (now >= nextWorkAt()) {
            statusRows.all().forEach(status -> published.set(status.getPartition(), status.getTotals()));
            quota = PartitionQuotas.allowed(published, pageLimit)[partition];
            refreshedAt = now;
        }
        return quota;
    }

    /** Whether the partition will take in more pages once the others have seen its totals. */
    boolean willGrow(Totals own) {
        if (!divided || own.getLevels().getOutsideCount() == 0) {
            return false;
        }
        List<Totals> latest = new ArrayList<>(published);
        latest.set(partition, own);
        return PartitionQuotas.target(latest, pageLimit)[partition] > own.getPages();
    }

    long nextWorkAt() {
        return divided ? refreshedAt + REFRESH_MS : ReadyTimes.NEVER;
    }
}
