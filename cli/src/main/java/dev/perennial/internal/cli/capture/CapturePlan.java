package dev.perennial.internal.cli.capture;

import dev.perennial.internal.policy.capture.Itinerary;
import dev.perennial.internal.policy.capture.Schedule;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A capture's itinerary, from the moment that the pages known beforehand have their rates. */
final class CapturePlan {
    private final Survey survey;
    private final Rates rates;
    private final Itinerary itinerary;
    private final double slotSeconds;
    private final int known;
    private @Nullable Deque<Target> revisits;

    CapturePlan(
            CaptureOptions options, History history, Survey survey, List<Target> pages, double slotSeconds, long now) {
        this.survey = survey;
        this.slotSeconds = slotSeconds;
        rates = new Rates(history, slotSeconds, now);
        rates.learnAndAssign(pages);
        known = pages.size();
        itinerary =
                options.schedule().begin(pages.stream().map(rates::candidateOf).toList(), known, options.confidence());
    }

    double slotSeconds() {
        return slotSeconds;
    }

    boolean isOffline() {
        return Schedule.isOffline(known);
    }

    /** Whether the order of what follows is fixed, as far as can be told. */
    boolean isSettled() {
        return hasTurned() || (isOffline() && survey.planned() == known);
    }

    boolean hasTurned() {
        return revisits != null;
    }

    boolean isOver() {
        return revisits != null && revisits.isEmpty();
    }

    void add(List<Target> found) {
        rates.assign(found);
        found.forEach(target -> itinerary.add(rates.candidateOf(target)));
    }

    Optional<Errand> next() {
        return revisits == null
                ? itinerary.next().map(page -> new Errand(survey.get(page.url()), Errand.Purpose.VISIT))
                : Optional.ofNullable(revisits.poll()).map(target -> new Errand(target, Errand.Purpose.REVISIT));
    }

    /** Ends the visits. Only the targets that turned out to be pages are revisited. */
    void turn(Set<Target> pages) {
        revisits = itinerary.revisits().stream()
                .map(page -> survey.get(page.url()))
                .filter(pages::contains)
                .collect(Collectors.toCollection(ArrayDeque::new));
    }
}
