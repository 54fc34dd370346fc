package dev.perennial.internal.policy.noise;

import com.google.common.base.CharMatcher;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.ArrayList;
import java.util.List;

/**
 * Rates the edits of one visit. The spans that {@link SpanRater} cannot explain are rated by where their block lies and
 * how much of it changed. They share the block's history, so an advert is one place whether its words change or its number.
 */
final class EditRater {
    private static final int MAX_ADVERT_WORDS = 40;
    private static final int MAX_SLOGAN_WORDS = 12;
    private static final int CAPTION_WORDS = 4;
    private static final int MIN_SENTENCE_CHARS = 20;
    private static final int COUNTER_DIGITS = 3;
    /** So many blocks replaced side by side are a list or an article that was renewed. */
    private static final int MANY_REPLACED = 4;
    /** Bounds the time for one page. Further spans count as changes. */
    private static final int MAX_SPANS = 4_000;

    private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

    private final FetchTimes times;
    private final Multiset<Integer> rewordedByPath = HashMultiset.create();
    private final Multiset<Integer> editedByPath = HashMultiset.create();
    private int spansSeen;

    EditRater(List<BlockEdit> edits, FetchTimes times) {
        this.times = times;
        for (BlockEdit edit : edits) {
            editedByPath.add(edit.facts().getPath());
            rewordedByPath.add(edit.facts().getPath(), edit.isReworded() ? 1 : 0);
        }
    }

    List<RatedDifference> rate(BlockEdit block) {
        TextEdit edit = block.facts();
        spansSeen += block.diff().spans().size();
        if (edit.getZone() == Zone.ZONE_WATCHED) {
            return List.of(whole(block, NoiseLikelihood.NONE));
        }
        if (edit.getZone() == Zone.ZONE_ADVERT || isLabelledAdvert(block)) {
            return List.of(whole(block, NoiseLikelihood.CERTAIN));
        }
        if (spansSeen > MAX_SPANS) {
            return List.of(whole(block, NoiseLikelihood.NONE));
        }
        if (!block.isPair()) {
            return List.of(whole(block, wording(block)));
        }
        SpanRater rater = new SpanRater(block, times);
        List<RatedDifference> rated = new ArrayList<>();
        List<ChangedSpan> unexplained = new ArrayList<>();
        block.diff().spans().forEach(span -> rater.rate(span).ifPresentOrElse(rated::add, () -> unexplained.add(span)));
        boolean reworded = unexplained.stream().anyMatch(span -> span.has(Kind.WORD));
        NoiseLikelihood ofWording = reworded ? wording(block) : NoiseLikelihood.NONE;
        if (ofWording != NoiseLikelihood.NONE) {
            return List.of(whole(block, ofWording));
        }
        for (ChangedSpan span : unexplained) {
            NoiseLikelihood likelihood = reworded ? NoiseLikelihood.NONE : value(block, span);
            int key = editedByPath.count(edit.getPath()) < MANY_REPLACED && !block.isData()
                    ? block.place()
                    : rater.keyByWordBefore(span);
            if (likelihood == NoiseLikelihood.NONE && mayBeBoilerplate(block, span)) {
                likelihood = NoiseLikelihood.IF_SHARED;
                key = DIGITS.removeFrom(span.context()).hashCode();
            }
            rated.add(new RatedDifference(key, likelihood, span.oldText(), span.newText(), reworded));
        }
        return rated;
    }

    /** Only numbers or signs changed. */
    private static NoiseLikelihood value(BlockEdit block, ChangedSpan span) {
        TextEdit edit = block.facts();
        NumberStep step = NumberStep.of(span);
        if (block.changesFact() && !span.keepsKind(Kind.MOMENT)) {
            // Noise only where other adverts have been seen to take turns.
            return isOutbound(edit) && block.isApart() ? NoiseLikelihood.SLIGHT : NoiseLikelihood.NONE;
        }
        if (block.inMargin()) {
            return span.keepsKind(Kind.NUMBER) ? NoiseLikelihood.STRONG : NoiseLikelihood.SOME;
        }
        if (block.isRemark()
                && !block.isData()
                && block.inBoth(WordingCue.PITCH)
                && !edit.getAfter().contains("%")) {
            return NoiseLikelihood.SOME;
        }
        if (block.isApart() && edit.getMinor() && step == NumberStep.JUMP) {
            return span.isLabelled() ? NoiseLikelihood.SOME : NoiseLikelihood.LIKELY;
        }
        boolean caption = !edit.getLongest()
                && !block.isData()
                && !block.isProse()
                && (edit.getKind() == BlockKind.BLOCK_KIND_OTHER
                        || (edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH
                                && block.isRemark()
                                && block.diff().words() <= CAPTION_WORDS));
        boolean longCount = block.isApart() && edit.getMinor() && span.newText().length() >= COUNTER_DIGITS;
        if (step != NumberStep.OTHER && (caption || longCount)) {
            return NoiseLikelihood.SOME;
        }
        return block.isApart() && !mayBeBoilerplate(block, span) ? NoiseLikelihood.SLIGHT : NoiseLikelihood.NONE;
    }

    /** Words changed, or a block came or went. */
    private NoiseLikelihood wording(BlockEdit block) {
        TextEdit edit = block.facts();
        WordDiff diff = block.diff();
        if ((edit.getKind() == BlockKind.BLOCK_KIND_TITLE && !block.isFurniture()) || block.changesFact()) {
            return NoiseLikelihood.NONE;
        }
        boolean listed = block.isListed();
        if (block.inMargin()) {
            if (listed && !block.isPair() && rewordedByPath.count(edit.getPath()) < edit.getPeers()) {
                return NoiseLikelihood.SLIGHT;
            }
            return block.isPair() && diff.rewritten() && diff.words() > 2 && !listed
                    ? NoiseLikelihood.STRONG
                    : NoiseLikelihood.SOME;
        }
        if (diff.words() > MAX_ADVERT_WORDS
                || (listed && (edit.getKind() != BlockKind.BLOCK_KIND_OTHER || !block.isPair() || !isOutbound(edit)))) {
            return NoiseLikelihood.NONE;
        }
        if (looksLikeAdvert(block)) {
            return NoiseLikelihood.STRONG;
        }
        if (diff.rewritten() && diff.words() >= 2) {
            return replacement(block);
        }
        // "Tip of the day: ..." holds a phrase, and "Gate: north" a state.
        boolean labelled = diff.spans().stream().allMatch(ChangedSpan::isLabelled);
        if (labelled || !block.isPair()) {
            return diff.spans().stream().allMatch(ChangedSpan::isPhrase) && block.isRemark() && !block.isData()
                    ? NoiseLikelihood.SOME
                    : NoiseLikelihood.NONE;
        }
        if (!block.isApart() || diff.spans().stream().anyMatch(span -> mayBeBoilerplate(block, span))) {
            return NoiseLikelihood.NONE;
        }
        return edit.getMinor() && diff.spans().stream().anyMatch(span -> span.isPhrase() || span.has(Kind.NUMBER))
                ? NoiseLikelihood.SOME
                : NoiseLikelihood.SLIGHT;
    }

    private boolean looksLikeAdvert(BlockEdit block) {
        TextEdit edit = block.facts();
        boolean pitch = block.inBoth(WordingCue.PITCH) || block.inBoth(WordingCue.SPONSOR);
        if (block.diff().rewritten()) {
            return pitch || (isOutbound(edit) && rewordedByPath.count(edit.getPath()) < MANY_REPLACED);
        }
        boolean mainProse = edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH
                && (edit.getLongest()
                        || edit.getZone() == Zone.ZONE_ARTICLE
                        || block.diff().words() > MAX_SLOGAN_WORDS);
        return !mainProse && (pitch || isOutbound(edit));
    }

    /** A short block gave way to another, and neither says what it is. */
    private NoiseLikelihood replacement(BlockEdit block) {
        TextEdit edit = block.facts();
        if (edit.getLongest()
                || rewordedByPath.count(edit.getPath()) >= MANY_REPLACED
                || (!block.isPair() && edit.getPeers() > 1)) {
            return NoiseLikelihood.NONE;
        }
        return switch (edit.getKind()) {
            case BLOCK_KIND_HEADING -> NoiseLikelihood.SLIGHT;
            case BLOCK_KIND_PARAGRAPH -> {
                boolean inArticle = edit.getZone() == Zone.ZONE_ARTICLE;
                boolean slogan = block.diff().words() <= MAX_SLOGAN_WORDS
                        && !(inArticle && edit.getAfter().endsWith("."));
                yield slogan || !(inArticle || edit.getOnMainPath()) ? NoiseLikelihood.SOME : NoiseLikelihood.SLIGHT;
            }
            default -> NoiseLikelihood.SOME;
        };
    }

    private static boolean mayBeBoilerplate(BlockEdit block, ChangedSpan span) {
        TextEdit edit = block.facts();
        return (block.isProse()
                        || (edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH
                                && block.diff().words() > CAPTION_WORDS))
                && edit.getZone() != Zone.ZONE_ARTICLE
                && !edit.getLongest()
                && !block.isData()
                && !(block.isApart() && edit.getMinor())
                && span.context().length() >= MIN_SENTENCE_CHARS
                && !WordingCue.FACT.in(span.context())
                && (span.keepsKind(Kind.NUMBER) ? NumberStep.of(span) != NumberStep.OTHER : span.isPhrase());
    }

    private static boolean isLabelledAdvert(BlockEdit block) {
        TextEdit edit = block.facts();
        boolean belowLabel = edit.getLabel().length() <= 20
                && WordingCue.ADVERT_LABEL.in(edit.getLabel() + " :")
                && !edit.getLabel().contains(":")
                && !edit.getOnMainPath()
                && edit.getPeers() < BlockEdit.LIST_PEERS;
        return belowLabel || block.inBoth(WordingCue.ADVERT_LABEL);
    }

    private static boolean isOutbound(TextEdit edit) {
        return edit.getLinked()
                && (edit.getBefore().isEmpty() || !edit.getOutboundBefore().isEmpty())
                && (edit.getAfter().isEmpty() || !edit.getOutboundAfter().isEmpty());
    }

    private static RatedDifference whole(BlockEdit block, NoiseLikelihood likelihood) {
        return new RatedDifference(
                block.place(),
                likelihood,
                block.facts().getBefore(),
                block.facts().getAfter(),
                true);
    }
}
