package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.PageNoise;
import java.util.List;
import java.util.Optional;

/**
 * What one visit showed, once noise is set aside.
 *
 * @param report present if the visit gives an event, with all that the text has to say in it
 * @param contentChanged the page's own content changed, which is what earns it visits
 * @param places what the operator would mark by calling the change noise
 * @param noise replaces the page's noise
 * @param evidence for the site's noise
 */
public record ChangeJudgement(
        Optional<ChangeEvent> report,
        boolean contentChanged,
        List<Integer> places,
        PageNoise noise,
        NoiseEvidence evidence) {
    public boolean changed() {
        return report.isPresent();
    }

    public boolean main() {
        return report.filter(event -> !event.getSecondary()).isPresent();
    }

    /** Blocks of text, as are those removed. Both are empty for a first version and for media. */
    public List<String> added() {
        return report.<List<String>>map(ChangeEvent::getAddedList).orElse(List.of());
    }

    public List<String> removed() {
        return report.<List<String>>map(ChangeEvent::getRemovedList).orElse(List.of());
    }

    /** Whether the next visit should come as soon as is allowed, to check a guess. */
    public boolean wantsSecondFetch() {
        return noise.getSecondFetchWithinMs() > 0;
    }

    /** Whether that visit is to be compared with the same version as this one was, so that a wrong guess loses nothing. */
    public boolean withheld() {
        return noise.getWithheld();
    }
}
