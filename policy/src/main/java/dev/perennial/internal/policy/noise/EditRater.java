package dev.perennial.internal.policy.noise;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Rates the edits of one visit. An edit is explained span by span if it can be, as a clock or a counter is, and else
 * rated whole, as a rotating advert is.
 */
final class EditRater {
    private static final int MAX_ADVERT_WORDS = 40;
    private static final int MAX_SLOGAN_WORDS = 12;
    static final int LIST_PEERS = 3;

    /** So many blocks replaced side by side are a list or an article that was renewed. */
    private static final int MANY_REPLACED = 4;

    /** Bounds the time for one page. Further spans count as changes. */
    private static final int MAX_SPANS = 4_000;

    private final Multiset<Integer> replacedByPath = HashMultiset.create();
    private int spansSeen;

    private EditRater() {}

    /** The rated differences of each edit, in the order of the edits. */
    static List<List<RatedDifference>> rate(List<TextEdit> edits, FetchTimes times) {
        EditRater rater = new EditRater();
        List<Supplier<List<RatedDifference>>> ratings =
                edits.stream().map(edit -> rater.begin(edit, times)).toList();
        return ratings.stream().map(Supplier::get).toList();
    }

    /** An edit can be rated whole only once it is known how many of its peers were replaced too. */
    private Supplier<List<RatedDifference>> begin(TextEdit edit, FetchTimes times) {
        if (edit.getZone() == Zone.ZONE_WATCHED) {
            return () -> whole(edit, NoiseLikelihood.NONE);
        }
        if (edit.getZone() == Zone.ZONE_ADVERT || isLabelledAdvert(edit)) {
            return () -> whole(edit, NoiseLikelihood.CERTAIN);
        }
        if (spansSeen > MAX_SPANS) {
            return () -> whole(edit, NoiseLikelihood.NONE);
        }
        WordDiff diff = new WordDiff(edit.getBefore(), edit.getAfter());
        spansSeen += diff.spans().size();
        SpanRater rater = new SpanRater(edit, diff.words(), times);
        List<RatedDifference> spans =
                isPair(edit) ? diff.spans().stream().map(rater::rate).toList() : List.of();
        NoiseLikelihood least = spans.stream()
                .map(RatedDifference::likelihood)
                .min(Comparator.naturalOrder())
                .orElse(NoiseLikelihood.NONE);
        boolean valuesOnly = !spans.isEmpty() && diff.spans().stream().noneMatch(span -> span.has(Kind.WORD));
        if (valuesOnly || least.compareTo(NoiseLikelihood.IF_SHARED) > 0) {
            return () -> spans;
        }
        replacedByPath.add(edit.getPath());
        return () -> {
            NoiseLikelihood likelihood = noiseLikelihood(edit, diff);
            return least.compareTo(likelihood) > 0 ? spans : whole(edit, likelihood);
        };
    }

    private NoiseLikelihood noiseLikelihood(TextEdit edit, WordDiff diff) {
        BlockKind kind = edit.getKind();
        if (kind == BlockKind.BLOCK_KIND_TITLE || inEither(edit, WordingCue.AVAILABILITY)) {
            return inBoth(edit, WordingCue.PITCH) && diff.rewritten() ? NoiseLikelihood.SOME : NoiseLikelihood.NONE;
        }
        boolean listed = edit.getPeers() >= LIST_PEERS
                && (kind == BlockKind.BLOCK_KIND_ITEM || kind == BlockKind.BLOCK_KIND_HEADING || edit.getLinked());
        if (SpanRater.inMargin(edit, diff.rewritten() ? 0 : diff.words())) {
            boolean scrolled =
                    !isPair(edit) && !edit.getMoved() && replacedByPath.count(edit.getPath()) < edit.getPeers();
            if (listed && scrolled) {
                return NoiseLikelihood.SLIGHT;
            }
            return isPair(edit) && diff.rewritten() && diff.words() > 2 && !listed
                    ? NoiseLikelihood.STRONG
                    : NoiseLikelihood.SOME;
        }
        if (edit.getMoved()) {
            return edit.getLinked() && !edit.getOnMainPath() ? NoiseLikelihood.SOME : NoiseLikelihood.NONE;
        }
        if (diff.words() > MAX_ADVERT_WORDS || kind == BlockKind.BLOCK_KIND_PRICE) {
            return NoiseLikelihood.NONE;
        }
        if (listed && (kind != BlockKind.BLOCK_KIND_OTHER || !isPair(edit) || !isOutbound(edit))) {
            return NoiseLikelihood.NONE;
        }
        if (soundsLikeAdvert(edit, diff)) {
            return NoiseLikelihood.STRONG;
        }
        return diff.rewritten() && diff.words() >= 2 ? replacement(edit, diff.words()) : NoiseLikelihood.NONE;
    }

    private boolean soundsLikeAdvert(TextEdit edit, WordDiff diff) {
        boolean pitch = inBoth(edit, WordingCue.PITCH) || inBoth(edit, WordingCue.SPONSOR);
        if (!diff.rewritten()) {
            boolean mainProse = edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH
                    && (edit.getLongest() || edit.getZone() == Zone.ZONE_ARTICLE || diff.words() > MAX_SLOGAN_WORDS);
            return !mainProse && (pitch || isOutbound(edit));
        }
        return pitch
                || (isOutbound(edit) && replacedByPath.count(edit.getPath()) < MANY_REPLACED)
                || (!edit.getLongest() && diff.words() <= MAX_SLOGAN_WORDS && inBoth(edit, WordingCue.SALES_TALK));
    }

    /** A short block gave way to another, and neither says what it is. */
    private NoiseLikelihood replacement(TextEdit edit, int words) {
        if (edit.getLongest()
                || replacedByPath.count(edit.getPath()) >= MANY_REPLACED
                || (!isPair(edit) && edit.getPeers() > 1)) {
            return NoiseLikelihood.NONE;
        }
        return switch (edit.getKind()) {
            case BLOCK_KIND_HEADING -> NoiseLikelihood.SLIGHT;
            case BLOCK_KIND_PARAGRAPH -> {
                boolean inArticle = edit.getZone() == Zone.ZONE_ARTICLE;
                boolean slogan = words <= MAX_SLOGAN_WORDS
                        && !(inArticle && edit.getAfter().endsWith("."));
                yield slogan || !(inArticle || edit.getOnMainPath()) ? NoiseLikelihood.SOME : NoiseLikelihood.SLIGHT;
            }
            default -> NoiseLikelihood.SOME;
        };
    }

    private static boolean isLabelledAdvert(TextEdit edit) {
        boolean belowLabel = edit.getLabel().length() <= 20
                && WordingCue.ADVERT_LABEL.in(edit.getLabel() + " :")
                && !edit.getLabel().contains(":")
                && !edit.getOnMainPath()
                && edit.getPeers() < LIST_PEERS;
        return belowLabel || inBoth(edit, WordingCue.ADVERT_LABEL);
    }

    private static boolean isOutbound(TextEdit edit) {
        return edit.getLinked()
                && (edit.getBefore().isEmpty() || !edit.getOutboundBefore().isEmpty())
                && (edit.getAfter().isEmpty() || !edit.getOutboundAfter().isEmpty());
    }

    private static boolean isPair(TextEdit edit) {
        return !edit.getBefore().isEmpty() && !edit.getAfter().isEmpty();
    }

    private static boolean inBoth(TextEdit edit, WordingCue cue) {
        return (edit.getBefore().isEmpty() || cue.in(edit.getBefore()))
                && (edit.getAfter().isEmpty() || cue.in(edit.getAfter()));
    }

    private static boolean inEither(TextEdit edit, WordingCue cue) {
        return cue.in(edit.getBefore()) || cue.in(edit.getAfter());
    }

    /** The items of a list trade places, so they share a key. */
    private static List<RatedDifference> whole(TextEdit edit, NoiseLikelihood likelihood) {
        boolean shared = !isPair(edit) || edit.getKind() == BlockKind.BLOCK_KIND_ITEM;
        int key = 31 * edit.getPath() - (shared ? 0 : edit.getOrdinal());
        return List.of(new RatedDifference(key, likelihood, edit.getBefore(), edit.getAfter()));
    }
}
