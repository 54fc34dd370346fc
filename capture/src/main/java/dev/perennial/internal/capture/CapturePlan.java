package dev.perennial.internal.capture;

import dev.perennial.internal.policy.capture.CaptureOrder;
import dev.perennial.internal.policy.capture.CaptureSchedule;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A capture's order of visits, from the moment that the pages known beforehand have their rates. */
final class CapturePlan {
    private final CaptureFrontier frontier;
    private final ChangeRates rates;
    private final CaptureOrder captureOrder;
    private final double slotSeconds;
    private final int known;
    private @Nullable Deque<CaptureTarget> revisits;

    CapturePlan(
            CaptureOptions options,
            CrawlHistory history,
            CaptureFrontier frontier,
            List<CaptureTarget> pages,
            double slotSeconds,
            long now) {
        this.frontier = frontier;
        this.slotSeconds = slotSeconds;
        rates = new ChangeRates(history, slotSeconds, now);
        rates.learnAndAssign(pages);
        known = pages.size();
        captureOrder =
                options.schedule().begin(pages.stream().map(rates::candidateOf).toList(), known, options.confidence());
    }

    double slotSeconds() {
        return slotSeconds;
    }

    boolean isOffline() {
        return CaptureSchedule.isOffline(known);
    }

    /** Whether the order of what follows is fixed, as far as can be told. */
    boolean isSettled() {
        return isRevisiting() || (isOffline() && frontier.planned() == known);
    }

    boolean isRevisiting() {
        return revisits != null;
    }

    boolean isOver() {
        return revisits != null && revisits.isEmpty();
    }

    void add(List<CaptureTarget> found) {
        rates.assign(found);
        found.forEach(target -> captureOrder.add(rates.candidateOf(target)));
    }

    Optional<CaptureRequest> next() {
        return revisits == null
                ? captureOrder
                        .next()
                        .map(page -> new CaptureRequest(frontier.get(page.url()), CaptureRequest.Purpose.VISIT))
                : Optional.ofNullable(revisits.poll())
                        .map(target -> new CaptureRequest(target, CaptureRequest.Purpose.REVISIT));
    }

    /** Ends the visits. Only the targets that turned out to be pages are revisited. */
    void startRevisits(Set<CaptureTarget> pages) {
        revisits = captureOrder.revisits().stream()
                .map(page -> frontier.get(page.url()))
                .filter(pages::contains)
                .collect(Collectors.toCollection(ArrayDeque::new));
    }
}
