package dev.perennial.internal.policy.noise;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.policy.noise.Token.Kind;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.List;

/**
 * Rates the edits of one visit. An edit is explained span by span if it can be, as a clock or a counter is, and else
 * rated whole, as a rotating advert is.
 */
final class EditRater {
    private static final int MAX_ADVERT_WORDS = 40;
    private static final int MAX_SLOGAN_WORDS = 12;
    private static final int LIST_PEERS = 3;

    /** So many blocks replaced side by side are a list or an article that was renewed. */
    private static final int CROWD = 4;

    private final FetchTimes times;
    private final Multiset<Integer> replacedByPath = HashMultiset.create();

    EditRater(TextDelta delta, FetchTimes times) {
        this.times = times;
        for (TextEdit edit : delta.getEditsList()) {
            if (edit.getBefore().chars().filter(Character::isDigit).findAny().isEmpty()) {
                replacedByPath.add(edit.getPath());
            }
        }
    }

    List<Finding> rate(TextEdit edit) {
        if (edit.getZone() == Zone.ZONE_WATCHED) {
            return whole(edit, Suspicion.NONE);
        }
        if (edit.getZone() == Zone.ZONE_ADVERT || isLabelledAdvert(edit)) {
            return whole(edit, Suspicion.CERTAIN);
        }
        WordDiff diff = new WordDiff(edit.getBefore(), edit.getAfter());
        if (isPair(edit)) {
            SpanRater rater = new SpanRater(edit, diff.words(), times);
            List<Finding> findings = diff.spans().stream().map(rater::rate).toList();
            if (!findings.isEmpty() && findings.stream().noneMatch(each -> each.suspicion() == Suspicion.NONE)) {
                return findings;
            }
            if (diff.spans().stream().noneMatch(span -> span.has(Kind.WORD))) {
                return findings.isEmpty() ? whole(edit, Suspicion.NONE) : findings;
            }
        }
        return whole(edit, suspicion(edit, diff));
    }

    private Suspicion suspicion(TextEdit edit, WordDiff diff) {
        BlockKind kind = edit.getKind();
        if (kind == BlockKind.BLOCK_KIND_TITLE || inEither(edit, Cue.AVAILABILITY)) {
            return inBoth(edit, Cue.PITCH) && diff.rewritten() ? Suspicion.SOME : Suspicion.NONE;
        }
        boolean listed = edit.getPeers() >= LIST_PEERS
                && (kind == BlockKind.BLOCK_KIND_ITEM || kind == BlockKind.BLOCK_KIND_HEADING || edit.getLinked());
        if (edit.getZone() == Zone.ZONE_MARGIN) {
            if (listed && !isPair(edit) && !edit.getMoved()) {
                return Suspicion.SLIGHT;
            }
            return isPair(edit) && diff.rewritten() && diff.words() > 2 && !listed ? Suspicion.STRONG : Suspicion.SOME;
        }
        if (edit.getMoved()) {
            return edit.getLinked() && !edit.getOnMainPath() ? Suspicion.SOME : Suspicion.NONE;
        }
        if (diff.words() > MAX_ADVERT_WORDS || kind == BlockKind.BLOCK_KIND_PRICE) {
            return Suspicion.NONE;
        }
        if (listed && (kind != BlockKind.BLOCK_KIND_OTHER || !isPair(edit) || !isOutbound(edit))) {
            return Suspicion.NONE;
        }
        if (soundsLikeAdvert(edit, diff)) {
            return Suspicion.STRONG;
        }
        return diff.rewritten() && diff.words() >= 2 ? replacement(edit, diff.words()) : Suspicion.NONE;
    }

    private boolean soundsLikeAdvert(TextEdit edit, WordDiff diff) {
        boolean pitch = inBoth(edit, Cue.PITCH) || inBoth(edit, Cue.SPONSOR);
        if (!diff.rewritten()) {
            boolean mainProse = edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH
                    && (edit.getLongest() || edit.getZone() == Zone.ZONE_ARTICLE || diff.words() > MAX_SLOGAN_WORDS);
            return !mainProse && (pitch || isOutbound(edit));
        }
        return pitch
                || (isOutbound(edit) && replacedByPath.count(edit.getPath()) < CROWD)
                || (!edit.getLongest() && diff.words() <= MAX_SLOGAN_WORDS && inBoth(edit, Cue.SALES_TALK));
    }

    /** A short block gave way to another, and neither says what it is. */
    private Suspicion replacement(TextEdit edit, int words) {
        if (edit.getLongest()
                || replacedByPath.count(edit.getPath()) >= CROWD
                || (!isPair(edit) && edit.getPeers() > 1)) {
            return Suspicion.NONE;
        }
        return switch (edit.getKind()) {
            case BLOCK_KIND_HEADING, BLOCK_KIND_ITEM -> Suspicion.SLIGHT;
            case BLOCK_KIND_PARAGRAPH -> {
                boolean inArticle = edit.getZone() == Zone.ZONE_ARTICLE;
                boolean slogan = words <= MAX_SLOGAN_WORDS
                        && !(inArticle && edit.getAfter().endsWith("."));
                yield slogan || !(inArticle || edit.getOnMainPath()) ? Suspicion.SOME : Suspicion.SLIGHT;
            }
            default -> Suspicion.SOME;
        };
    }

    private static boolean isLabelledAdvert(TextEdit edit) {
        boolean belowLabel = edit.getLabel().length() <= 20
                && Cue.ADVERT_LABEL.in(edit.getLabel() + " :")
                && !edit.getLabel().contains(":")
                && !edit.getOnMainPath()
                && edit.getPeers() < LIST_PEERS;
        return belowLabel || inBoth(edit, Cue.ADVERT_LABEL);
    }

    private static boolean isOutbound(TextEdit edit) {
        return edit.getLinked()
                && (edit.getBefore().isEmpty() || !edit.getOutboundBefore().isEmpty())
                && (edit.getAfter().isEmpty() || !edit.getOutboundAfter().isEmpty());
    }

    private static boolean isPair(TextEdit edit) {
        return !edit.getBefore().isEmpty() && !edit.getAfter().isEmpty();
    }

    private static boolean inBoth(TextEdit edit, Cue cue) {
        return (edit.getBefore().isEmpty() || cue.in(edit.getBefore()))
                && (edit.getAfter().isEmpty() || cue.in(edit.getAfter()));
    }

    private static boolean inEither(TextEdit edit, Cue cue) {
        return cue.in(edit.getBefore()) || cue.in(edit.getAfter());
    }

    /** The items of a list trade places, so they share a key. */
    private static List<Finding> whole(TextEdit edit, Suspicion suspicion) {
        boolean shared = !isPair(edit) || edit.getKind() == BlockKind.BLOCK_KIND_ITEM;
        int key = 31 * edit.getPath() - (shared ? 0 : edit.getOrdinal());
        return List.of(new Finding(key, suspicion, edit.getBefore(), edit.getAfter()));
    }
}
