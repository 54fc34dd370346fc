package dev.perennial.internal.archive.capture;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.common.base.Strings;
import dev.perennial.internal.proto.CaptureSummary;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A capture's summary as {@code --json} and the HTTP API give it. docs/reference/captures.md describes each field. */
public record CaptureReport(
        String id,
        String url,
        String strategy,
        @Nullable String schedule,
        String planned,
        String compare,
        Instant started,
        Instant ended,
        double spanSeconds,
        boolean complete,
        @Nullable String stopped,
        @Nullable Integer limit,
        int pages,
        int coherent,
        int incoherent,
        int unverified,
        double blur,
        double averageBlur,
        @Nullable String previous,
        @JsonProperty("new") int added,
        int changed,
        int gone,
        int unchanged,
        int offsiteRequisites,
        Map<String, Integer> skipped,
        Map<String, Integer> rates,
        String wacz,
        String graphml) {

    public static CaptureReport of(CaptureSummary summary) {
        int pages = summary.getPages();
        return new CaptureReport(
                summary.getId(),
                summary.getUrl(),
                summary.getStrategy(),
                Strings.emptyToNull(summary.getSchedule()),
                summary.getOffline() ? "offline" : "online",
                summary.getCompare(),
                Instant.ofEpochMilli(summary.getStartedMs()),
                Instant.ofEpochMilli(summary.getEndedMs()),
                summary.getSpanMs() / 1e3,
                summary.getStopped().isEmpty(),
                Strings.emptyToNull(summary.getStopped()),
                summary.getLimit() == 0 ? null : summary.getLimit(),
                pages,
                summary.getCoherent(),
                summary.getIncoherent(),
                pages - summary.getCoherent() - summary.getIncoherent(),
                summary.getBlur(),
                summary.getBlur() / Math.max(1, pages),
                Strings.emptyToNull(summary.getPrevious()),
                summary.getNewPages(),
                summary.getChangedPages(),
                summary.getGonePages(),
                pages - summary.getNewPages() - summary.getChangedPages(),
                summary.getOffsiteRequisites(),
                new TreeMap<>(summary.getSkippedMap()),
                new TreeMap<>(summary.getRatesMap()),
                summary.getWacz(),
                summary.getGraphml());
    }
}
