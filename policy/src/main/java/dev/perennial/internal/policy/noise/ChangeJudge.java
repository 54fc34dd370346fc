package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageNoise;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Duration;
import java.util.List;

/**
 * Decides whether a page really changed. Each difference is first rated by what it looks like and where it is; the
 * page's history then decides those that might be noise. What is rated as content is never noise, whatever the history.
 */
public final class ChangeJudge {
    /** A second fetch tells something only if it comes much sooner than the page's usual visits. */
    private static final int SECOND_FETCH_SPEEDUP = 4;

    private final long minIntervalMs;

    /** The least interval between two visits to a page is how soon a second fetch can come. */
    public ChangeJudge(Duration minInterval) {
        minIntervalMs = minInterval.toMillis();
    }

    /** Takes any visit that showed what the page holds, changed or not. */
    public ChangeJudgement judge(Observation visit) {
        PageState page = visit.getPage();
        Document document = visit.getDocument();
        boolean bytesDiffer = visit.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT
                && (!page.hasStored() || document.getContentDigest() != page.getContentDigest());
        if (bytesDiffer && !document.hasDelta()) {
            PageNoise noise =
                    page.getNoise().toBuilder().clearSecondFetchWithinMs().build();
            return new ChangeJudgement(true, List.of(), List.of(), false, noise, NoiseEvidence.getDefaultInstance());
        }
        TextDelta delta = bytesDiffer ? document.getDelta() : TextDelta.getDefaultInstance();
        long nowMs = visit.getFetch().getTimeMs();
        long gapMs = nowMs - page.getObservedMs();
        PageNoiseHistory history =
                new PageNoiseHistory(page.getNoise(), visit.getSite().getNoise(), gapMs);
        List<List<RatedDifference>> differences = EditRater.rate(
                delta.getEditsList(), new FetchTimes(page.getStored().getDateMs(), nowMs));

        ChangeExcerpt added = new ChangeExcerpt();
        ChangeExcerpt removed = new ChangeExcerpt();
        boolean changed = delta.getTruncated();
        for (int i = 0; i < differences.size(); i++) {
            TextEdit edit = delta.getEdits(i);
            boolean counts = false;
            for (RatedDifference difference : differences.get(i)) {
                counts |= !history.isNoise(difference);
            }
            if (counts) {
                changed = true;
                added.add(edit.getAfter(), edit.getBefore());
                removed.add(edit.getBefore(), edit.getAfter());
            }
        }
        long promptMs = gapMs / SECOND_FETCH_SPEEDUP;
        PageNoiseHistory.Update update = history.update(promptMs >= 2 * minIntervalMs ? promptMs : 0);
        return new ChangeJudgement(
                changed,
                added.blocks(),
                removed.blocks(),
                delta.getTruncated() || added.truncated() || removed.truncated(),
                update.noise(),
                update.evidence());
    }
}
