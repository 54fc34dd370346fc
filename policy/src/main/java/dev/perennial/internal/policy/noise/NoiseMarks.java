package dev.perennial.internal.policy.noise;

import com.google.common.base.CharMatcher;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.TextEdit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The places of a page whose changes the operator has called noise. */
public final class NoiseMarks {
    private static final int MAX_MARKS = 32;
    private static final int MAX_OF_ONE_CHANGE = 16;
    private static final int CONTEXT_CHARS = 16;
    private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

    private NoiseMarks() {}

    /** Adds the places, dropping the oldest beyond the limit. No places forget all. */
    public static PageState mark(PageState page, List<Integer> places) {
        List<Integer> marks = places.isEmpty()
                ? List.of()
                : Stream.concat(
                                page.getMarkedNoiseList().stream().filter(mark -> !places.contains(mark)),
                                places.stream())
                        .toList();
        return page.toBuilder()
                .clearMarkedNoise()
                .addAllMarkedNoise(marks.subList(Math.max(0, marks.size() - MAX_MARKS), marks.size()))
                .build();
    }

    static List<Integer> placesOf(List<CountedEdit> edits) {
        return edits.stream()
                .flatMap(edit -> placesOf(edit.block()))
                .distinct()
                .limit(MAX_OF_ONE_CHANGE)
                .toList();
    }

    static boolean covers(List<Integer> marks, BlockEdit block) {
        return !marks.isEmpty()
                && (marks.contains(wholePlace(block))
                        || (block.isPair() && spanPlaces(block).allMatch(marks::contains)));
    }

    /** Within prose only the changed words are marked, so that the rest of the paragraph still counts. */
    private static Stream<Integer> placesOf(BlockEdit block) {
        boolean whole = !block.isPair() || block.diff().rewritten() || (block.isApart() && !block.isProse());
        return whole && !standsAlone(block) ? Stream.of(wholePlace(block)) : spanPlaces(block);
    }

    /** A value in a table is known by its label, as rows come and go above it. */
    private static boolean standsAlone(BlockEdit block) {
        return block.isPair()
                && block.isData()
                && !block.isReworded()
                && !block.facts().getLabel().isEmpty();
    }

    /** A block that came or went among others of its kind is known by its text alone, or its mark would hide all new ones. */
    private static int wholePlace(BlockEdit block) {
        TextEdit edit = block.facts();
        if (!block.isPair() && edit.getOnMainPath()) {
            return DIGITS.removeFrom(edit.getBefore() + edit.getAfter()).hashCode();
        }
        return block.isReorder() || !edit.getOnMainPath() ? block.place() : 31 * edit.getPath() - edit.getOrdinal();
    }

    private static Stream<Integer> spanPlaces(BlockEdit block) {
        return block.diff().spans().stream().map(span -> {
            String before = DIGITS.removeFrom(span.isAlone() ? block.facts().getLabel() : span.textBefore());
            String after = DIGITS.removeFrom(span.textAfter());
            return Objects.hash(
                    block.facts().getPath(),
                    before.substring(Math.max(0, before.length() - CONTEXT_CHARS)),
                    after.substring(0, Math.min(after.length(), CONTEXT_CHARS)));
        });
    }
}
