package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageNoise;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Placement;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.proto.WordingHistory;
import dev.perennial.internal.proto.Zone;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Decides whether a page really changed. Each difference is first rated by what it looks like and where it is; the
 * page's history then decides those that might be noise. What is rated as content is never noise, whatever the history.
 */
public final class ChangeJudge {
    /** A second fetch tells something only if it comes much sooner than the page's usual visits. */
    private static final int SECOND_FETCH_SPEEDUP = 4;

    private static final int TEMPLATE_WORDS = 3;
    private static final int LAST_8 = 0xff;

    private final long minIntervalMs;

    /** The least interval between two visits to a page is how soon a second fetch can come. */
    public ChangeJudge(Duration minInterval) {
        minIntervalMs = minInterval.toMillis();
    }

    /** Takes any visit that showed what the page holds, changed or not. */
    public ChangeJudgement judge(Observation visit) {
        PageState page = visit.getPage();
        PageNoise before = page.getNoise();
        Document document = visit.getDocument();
        boolean bytesDiffer = visit.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT
                && (!page.hasStored() || document.getContentDigest() != page.getContentDigest());
        if (bytesDiffer && !document.hasDelta()) {
            PageNoise noise = before.toBuilder()
                    .clearSecondFetchWithinMs()
                    .clearWithheld()
                    .clearWordings()
                    .build();
            return new ChangeJudgement(
                    Optional.of(ChangeEvent.getDefaultInstance()),
                    true,
                    List.of(),
                    noise,
                    NoiseEvidence.getDefaultInstance());
        }
        TextDelta delta = bytesDiffer ? document.getDelta() : TextDelta.getDefaultInstance();
        long nowMs = visit.getFetch().getTimeMs();
        long gapMs = nowMs - (before.getWithheld() ? page.getModel().getFailedMs() : page.getObservedMs());
        long promptMs = gapMs / SECOND_FETCH_SPEEDUP;
        boolean mayCheck = promptMs >= 2 * minIntervalMs && !before.getWithheld();
        // A capture needs the version that it fetched, and other selectors may have seen a change.
        boolean mayWithhold = mayCheck
                && page.getTicket() == 0
                && visit.getViewsCount() == 0
                && page.getPresence() == Presence.PRESENCE_LIVE;

        List<BlockEdit> edits = delta.getEditsList().stream()
                .map(BlockEdit::new)
                .filter(edit -> !NoiseMarks.covers(page.getMarkedNoiseList(), edit))
                .toList();
        PageNoiseHistory history = new PageNoiseHistory(
                before,
                visit.getSite().getNoise(),
                before.getSecondFetchWithinMs() > 0 && gapMs <= before.getSecondFetchWithinMs());
        List<CountedEdit> counted = counted(
                edits.stream().filter(edit -> !edit.isReorder()).toList(),
                history,
                new FetchTimes(page.getStored().getDateMs(), nowMs));
        AlternationHistory alternation = new AlternationHistory(before, counted, mayWithhold);
        counted.removeIf(alternation::explains);
        boolean withheld = mayWithhold
                && !delta.getTruncated()
                && (counted.isEmpty()
                        ? history.hasGuessed()
                        : alternation.wantsCheck() && counted.stream().allMatch(CountedEdit::mayAlternate));
        List<BlockEdit> reorders = edits.stream()
                .filter(edit -> edit.isReorder() && edit.facts().getZone() != Zone.ZONE_ADVERT)
                .toList();
        if (withheld) {
            counted.clear();
        } else if (counted.isEmpty() && before.getReorders() == 0) {
            reorders.forEach(edit -> counted.add(new CountedEdit(edit, List.of())));
        }

        PageNoiseHistory.Update update = history.update();
        int outlyingEdit = outlyingEdit(counted);
        boolean template = outlyingEdit != 0
                && SiteNoiseCounts.isTemplateEdit(visit.getSite().getNoise(), outlyingEdit);
        boolean settled = alternation.hasSettledUnreported();
        boolean main = delta.getTruncated()
                || settled
                || counted.stream()
                        .anyMatch(edit -> !edit.block().isFurniture() && !(template && mayBeTemplate(edit.block())));
        boolean reported = (main || !counted.isEmpty() || !delta.getReason().isEmpty())
                && !delta.getConditionsUnmet()
                && !withheld;
        PageNoise.Builder noise = PageNoise.newBuilder()
                .addAllSlots(update.slots())
                .setRevisits(Math.min(PageNoiseHistory.MAX_REVISITS, before.getRevisits() + 1))
                .setSecondFetchWithinMs(withheld || (mayCheck && history.hasGuessed()) ? promptMs : 0)
                .setWithheld(withheld)
                .setReorders(
                        withheld
                                ? before.getReorders()
                                : ((before.getReorders() << 1) | (reorders.isEmpty() ? 0 : 1)) & LAST_8);
        WordingHistory wordings = withheld ? alternation.afterWithholding() : alternation.after(!counted.isEmpty());
        if (wordings.getStatesCount() > 0) {
            noise.setWordings(wordings);
        }
        ChangeEvent.Builder report = ChangeReports.of(counted, delta)
                .setSecondary(!main && delta.getReason().isEmpty());
        if (settled) {
            report.setReason("it has stopped alternating, at another wording than the last event showed");
        }
        return new ChangeJudgement(
                reported ? Optional.of(report.build()) : Optional.empty(),
                main,
                NoiseMarks.placesOf(counted),
                noise.build(),
                update.evidence().toBuilder().setOutlyingEdit(outlyingEdit).build());
    }

    private static List<CountedEdit> counted(List<BlockEdit> edits, PageNoiseHistory history, FetchTimes times) {
        EditRater rater = new EditRater(edits, times);
        List<CountedEdit> counted = new ArrayList<>();
        for (BlockEdit edit : edits) {
            List<RatedDifference> differences = rater.rate(edit).stream()
                    .filter(difference -> !history.isNoise(difference))
                    .toList();
            if (!differences.isEmpty()) {
                counted.add(new CountedEdit(edit, differences));
            }
        }
        return counted;
    }

    /** A hash of the edits that could be the template's. 0 if there are none. */
    private static int outlyingEdit(List<CountedEdit> edits) {
        return edits.stream()
                .filter(edit -> mayBeTemplate(edit.block()))
                .mapToInt(edit -> WordSums.of(edit.differences()))
                .sum();
    }

    /** Many pages share a short state such as "sold out" too, which is their own all the same. */
    private static boolean mayBeTemplate(BlockEdit block) {
        TextEdit edit = block.facts();
        return edit.getPlacement() == Placement.PLACEMENT_OUTLYING
                && !block.changesFact()
                && (edit.getLinked() || block.diff().words() >= TEMPLATE_WORDS);
    }
}
