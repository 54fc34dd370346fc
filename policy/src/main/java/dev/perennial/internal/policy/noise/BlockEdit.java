package dev.perennial.internal.policy.noise;

import com.google.common.base.CharMatcher;
import dev.perennial.internal.policy.noise.TextToken.Kind;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Placement;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.Locale;
import java.util.regex.Pattern;

/** An edit of one block, with its word diff and what follows from the two about the block. */
final class BlockEdit {
    static final int LIST_PEERS = 3;
    private static final int LONG_SENTENCE_WORDS = 15;
    private static final int PARAGRAPH_WORDS = 25;
    private static final int STATE_WORDS = 12;
    private static final Pattern SENTENCE_END = Pattern.compile("[.!?。！？][\"'”’)]?$");
    private static final int OFFER_WORDS = 3;
    private static final int NEGATION_REACH_CHARS = 24;
    private static final CharMatcher LIST_MARKS = CharMatcher.anyOf("|·•,;、，");
    private static final CharMatcher SEPARATORS = CharMatcher.anyOf("|·•");

    private final TextEdit edit;
    private final WordDiff diff;

    BlockEdit(TextEdit edit) {
        this.edit = edit;
        diff = new WordDiff(edit.getBefore(), edit.getAfter());
    }

    TextEdit facts() {
        return edit;
    }

    WordDiff diff() {
        return diff;
    }

    boolean isPair() {
        return !edit.getBefore().isEmpty() && !edit.getAfter().isEmpty();
    }

    /** Whether the block moved, or its words did within it. In a sentence their order is its meaning. */
    boolean isReorder() {
        return edit.getMoved()
                || (isReworded()
                        && (isEnumeration() || !(edit.getLongest() || isProse()))
                        && WordSums.of(edit.getBefore()) == WordSums.of(edit.getAfter()));
    }

    private boolean isEnumeration() {
        return edit.getLinked() || 3 * LIST_MARKS.countIn(edit.getAfter()) >= diff.words();
    }

    boolean isReworded() {
        return diff.spans().stream().anyMatch(span -> span.has(Kind.WORD));
    }

    boolean isFurniture() {
        return edit.getPlacement() == Placement.PLACEMENT_FURNITURE;
    }

    /** Markup can mislead, so a full paragraph is prose wherever it stands, unless it is replaced whole. */
    boolean inMargin() {
        boolean marked = isFurniture()
                || (edit.getZone() == Zone.ZONE_MARGIN
                        && (edit.getPlacement() != Placement.PLACEMENT_CONTENT || !edit.getOnMainPath()));
        return marked && (diff.words() < PARAGRAPH_WORDS || diff.rewritten());
    }

    boolean isProse() {
        boolean sentence = SENTENCE_END.matcher(edit.getAfter()).find();
        int least = sentence || edit.getLongest() ? 5 : 12;
        return !inMargin() && diff.words() >= least && (sentence || SEPARATORS.matchesNoneOf(edit.getAfter()));
    }

    /** A short remark that is not the page's main text. */
    boolean isRemark() {
        return diff.words() < LONG_SENTENCE_WORDS && !edit.getLongest() && edit.getZone() != Zone.ZONE_ARTICLE;
    }

    /** Part of a list or table. */
    boolean isData() {
        return !inMargin()
                && switch (edit.getKind()) {
                    case BLOCK_KIND_CELL, BLOCK_KIND_ITEM, BLOCK_KIND_RECORD -> true;
                    default -> edit.getLinked() && edit.getPeers() >= LIST_PEERS;
                };
    }

    /** One of several items, headings or links. */
    boolean isListed() {
        return edit.getKind() == BlockKind.BLOCK_KIND_RECORD
                || (edit.getPeers() >= LIST_PEERS
                        && (edit.getKind() == BlockKind.BLOCK_KIND_ITEM
                                || edit.getKind() == BlockKind.BLOCK_KIND_HEADING
                                || edit.getLinked()));
    }

    /** A small block that is set apart from the page's running text. */
    boolean isApart() {
        boolean outlying = edit.getPlacement() != Placement.PLACEMENT_CONTENT;
        boolean plain =
                edit.getKind() == BlockKind.BLOCK_KIND_OTHER || edit.getKind() == BlockKind.BLOCK_KIND_PARAGRAPH;
        return plain
                && !edit.getLongest()
                && !isData()
                && (isProse() ? outlying && !edit.getOnMainPath() : outlying || !edit.getOnMainPath());
    }

    /** A price, a named figure or a state of availability has changed, which people watch for however often it does. */
    boolean changesFact() {
        if (edit.getKind() == BlockKind.BLOCK_KIND_PRICE) {
            return true;
        }
        if (isReworded()) {
            return changesAvailability();
        }
        return diff.spans().stream()
                .anyMatch(span ->
                        span.swaps(Kind.PRICE) || (span.keepsKind(Kind.NUMBER) && WordingCue.FACT.in(contextOf(span))));
    }

    /** A bare price or state of availability has changed. Shops put theirs in side bars too. */
    boolean changesOffer() {
        return isPair()
                && !edit.getLinked()
                && diff.words() <= OFFER_WORDS
                && (changesAvailability()
                        || (diff.words() < OFFER_WORDS
                                && diff.spans().stream().anyMatch(span -> span.keepsKind(Kind.PRICE))));
    }

    /** Prose may use such a word in passing, so there the edit must touch it or come just before it, as "not" does. */
    private boolean changesAvailability() {
        return inEither(WordingCue.AVAILABILITY)
                && (diff.words() <= STATE_WORDS || !diff.rewritten())
                && (!isProse() || diff.spans().stream().anyMatch(BlockEdit::touchesAvailability));
    }

    private static boolean touchesAvailability(ChangedSpan span) {
        String next = span.textAfter()
                .substring(0, Math.min(NEGATION_REACH_CHARS, span.textAfter().length()));
        return WordingCue.AVAILABILITY.in(span.oldText() + " " + next.strip())
                || WordingCue.AVAILABILITY.in(span.newText() + " " + next.strip());
    }

    /** Names the block's place. The items of a list trade places, so they share one. */
    int place() {
        boolean shared = !isPair() || edit.getKind() == BlockKind.BLOCK_KIND_ITEM;
        return 31 * edit.getPath() - (shared ? 0 : edit.getOrdinal());
    }

    /** A value that stands alone takes its meaning from the block before it. */
    String contextOf(ChangedSpan span) {
        return span.isAlone() ? edit.getLabel().toLowerCase(Locale.ROOT) + " §" : span.context();
    }

    boolean inBoth(WordingCue cue) {
        return (edit.getBefore().isEmpty() || cue.in(edit.getBefore()))
                && (edit.getAfter().isEmpty() || cue.in(edit.getAfter()));
    }

    private boolean inEither(WordingCue cue) {
        return cue.in(edit.getBefore()) || cue.in(edit.getAfter());
    }
}
