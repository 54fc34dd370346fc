package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageNoise;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Placement;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteNoise;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.proto.WordingHistory;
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

    /**
     * What the time since the last visit allows.
     *
     * @param promptMs how soon a second fetch must come to tell anything
     * @param mayCheck a second fetch can come that soon
     * @param mayWithhold the visit can also be set aside until then
     */
    private record Timing(boolean isSecondFetch, long promptMs, boolean mayCheck, boolean mayWithhold) {}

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
            return changeWithoutText(page.getNoise());
        }
        return judgeText(visit, bytesDiffer ? document.getDelta() : TextDelta.getDefaultInstance());
    }

    private static ChangeJudgement changeWithoutText(PageNoise before) {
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

    private ChangeJudgement judgeText(Observation visit, TextDelta delta) {
        PageNoise before = visit.getPage().getNoise();
        SiteNoise site = visit.getSite().getNoise();
        Timing timing = timingOf(visit);
        List<BlockEdit> edits = unmarkedEdits(visit.getPage(), delta);

        PageNoiseHistory history = new PageNoiseHistory(before, site, timing.isSecondFetch());
        List<CountedEdit> counted = counted(edits, history, visit);
        AlternationHistory alternation = new AlternationHistory(before, counted, timing.mayWithhold());
        counted.removeIf(alternation::explains);
        OrderHistory order = new OrderHistory(before.getReorders(), edits);
        boolean withheld = timing.mayWithhold() && !delta.getTruncated() && restsOnGuess(counted, history, alternation);
        if (withheld) {
            counted.clear();
        } else {
            counted.addAll(order.newsBeside(counted));
        }

        int outlyingEdit = outlyingEdit(counted);
        boolean settled = alternation.hasSettledUnreported();
        boolean main = delta.getTruncated() || settled || changesContent(counted, site, outlyingEdit);
        PageNoiseHistory.Update update = history.update();
        PageNoise.Builder noise = PageNoise.newBuilder()
                .addAllSlots(update.slots())
                .setRevisits(Math.min(PageNoiseHistory.MAX_REVISITS, before.getRevisits() + 1))
                .setSecondFetchWithinMs(withheld || (timing.mayCheck() && history.hasGuessed()) ? timing.promptMs() : 0)
                .setWithheld(withheld)
                .setReorders(withheld ? before.getReorders() : order.after());
        WordingHistory wordings = withheld ? alternation.afterWithholding() : alternation.after(!counted.isEmpty());
        if (wordings.getStatesCount() > 0) {
            noise.setWordings(wordings);
        }
        return new ChangeJudgement(
                withheld ? Optional.empty() : report(counted, delta, main, settled),
                main,
                NoiseMarks.placesOf(counted),
                noise.build(),
                update.evidence().toBuilder().setOutlyingEdit(outlyingEdit).build());
    }

    private Timing timingOf(Observation visit) {
        PageState page = visit.getPage();
        PageNoise noise = page.getNoise();
        long lastMs = noise.getWithheld() ? page.getModel().getFailedMs() : page.getObservedMs();
        long gapMs = visit.getFetch().getTimeMs() - lastMs;
        long promptMs = gapMs / SECOND_FETCH_SPEEDUP;
        boolean mayCheck = promptMs >= 2 * minIntervalMs && !noise.getWithheld();
        // A capture needs the version that it fetched, and other selectors may have seen a change.
        boolean mayWithhold = mayCheck
                && page.getTicket() == 0
                && visit.getViewsCount() == 0
                && page.getPresence() == Presence.PRESENCE_LIVE;
        boolean isSecondFetch = noise.getSecondFetchWithinMs() > 0 && gapMs <= noise.getSecondFetchWithinMs();
        return new Timing(isSecondFetch, promptMs, mayCheck, mayWithhold);
    }

    private static List<BlockEdit> unmarkedEdits(PageState page, TextDelta delta) {
        return delta.getEditsList().stream()
                .map(BlockEdit::new)
                .filter(edit -> !NoiseMarks.covers(page.getMarkedNoiseList(), edit))
                .toList();
    }

    /** Whether a second fetch could change the verdict on the whole visit. */
    private static boolean restsOnGuess(
            List<CountedEdit> counted, PageNoiseHistory history, AlternationHistory alternation) {
        return counted.isEmpty()
                ? history.hasGuessed()
                : alternation.wantsCheck() && counted.stream().allMatch(CountedEdit::mayAlternate);
    }

    private static boolean changesContent(List<CountedEdit> counted, SiteNoise site, int outlyingEdit) {
        boolean template = outlyingEdit != 0 && SiteNoiseCounts.isTemplateEdit(site, outlyingEdit);
        return counted.stream()
                .map(CountedEdit::block)
                .anyMatch(block -> block.isFurniture() ? block.changesOffer() : !(template && mayBeTemplate(block)));
    }

    private static Optional<ChangeEvent> report(
            List<CountedEdit> counted, TextDelta delta, boolean main, boolean settled) {
        boolean important = main || !delta.getReason().isEmpty();
        if (delta.getConditionsUnmet() || (counted.isEmpty() && !important)) {
            return Optional.empty();
        }
        ChangeEvent.Builder report = ChangeReports.of(counted, delta).setSecondary(!important);
        if (settled) {
            report.setReason("it has stopped alternating, at another wording than the last event showed");
        }
        return Optional.of(report.build());
    }

    /** The edits that are not noise by their look or their place's history. Changes of order are left out. */
    private static List<CountedEdit> counted(List<BlockEdit> all, PageNoiseHistory history, Observation visit) {
        List<BlockEdit> edits = all.stream().filter(edit -> !edit.isReorder()).toList();
        FetchTimes times = new FetchTimes(
                visit.getPage().getStored().getDateMs(), visit.getFetch().getTimeMs());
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
