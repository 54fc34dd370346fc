package dev.perennial.internal.policy.noise;

import com.google.common.hash.Hashing;
import dev.perennial.internal.proto.NoiseEvidence;
import dev.perennial.internal.proto.NoiseSlot;
import dev.perennial.internal.proto.NoiseSlot.State;
import dev.perennial.internal.proto.PageNoise;
import dev.perennial.internal.proto.SiteNoise;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The history of the places in which a page changes, while one visit updates it. */
final class PageNoiseHistory {
    private static final int MAX_SLOTS = 16;
    static final int MAX_REVISITS = 6;

    // Masks for a slot's history.
    private static final int LAST_2 = 0b11;
    private static final int LAST_4 = 0b1111;
    private static final int LAST_5 = 0b1_1111;
    private static final int LAST_8 = 0b1111_1111;

    record Update(List<NoiseSlot> slots, NoiseEvidence evidence) {}

    private final PageNoise page;
    private final SiteNoise site;
    private final boolean secondFetch;
    private final Map<Integer, NoiseSlot> known = new LinkedHashMap<>();
    private final Map<Integer, NoiseSlot> changed = new LinkedHashMap<>();

    PageNoiseHistory(PageNoise page, SiteNoise site, boolean secondFetch) {
        this.page = page;
        this.site = site;
        this.secondFetch = secondFetch;
        page.getSlotsList().forEach(slot -> known.put(slot.getKey(), slot));
    }

    /** Also notes that the place changed at this visit. */
    boolean isNoise(RatedDifference difference) {
        NoiseLikelihood likelihood = difference.likelihood();
        if (likelihood == NoiseLikelihood.NONE || likelihood == NoiseLikelihood.CERTAIN) {
            return likelihood == NoiseLikelihood.CERTAIN;
        }
        NoiseSlot slot = known.getOrDefault(
                difference.key(),
                NoiseSlot.newBuilder().setKey(difference.key()).build());
        State state = stateAfter(difference, slot);
        NoiseSlot.Builder next = changed.containsKey(slot.getKey())
                ? changed.get(slot.getKey()).toBuilder()
                : slot.toBuilder()
                        .setHistory(aged(slot) | 1)
                        .setPastTexts(
                                page.getWithheld()
                                        ? slot.getPastTexts()
                                        : (slot.getPastTexts() << Short.SIZE) | shortHash(difference.before()))
                        .setWithheldText(
                                state == State.STATE_PRESUMED && slot.getState() != State.STATE_PRESUMED
                                        ? shortHash(difference.after())
                                        : 0)
                        .setState(state);
        changed.put(
                slot.getKey(),
                next.setReworded(next.getReworded() || difference.reworded()).build());
        // That a place's values are noise says nothing about its words.
        return isLearned(next.getState()) && (slot.getReworded() || !difference.reworded() || slot.getHistory() == 0);
    }

    /** Whether a place has just been taken for noise on its history alone, which a second fetch should check. */
    boolean hasGuessed() {
        return changed.values().stream().anyMatch(slot -> slot.getWithheldText() != 0);
    }

    /** Ends the visit. */
    Update update() {
        Map<Integer, NoiseSlot> all = new LinkedHashMap<>();
        known.forEach((key, slot) -> all.put(key, afterNoChange(slot)));
        all.putAll(changed);
        List<NoiseSlot> kept = all.values().stream()
                .filter(slot -> slot.getHistory() != 0)
                .sorted(Comparator.comparing((NoiseSlot slot) ->
                                slot.getState() == State.STATE_SUSPECTED || slot.getState() == State.STATE_RESTLESS)
                        .thenComparing(slot -> Integer.numberOfTrailingZeros(slot.getHistory())))
                .limit(MAX_SLOTS)
                .toList();

        NoiseEvidence.Builder evidence = NoiseEvidence.newBuilder();
        kept.stream()
                .filter(slot -> countsForSite(slot) && !countsForSite(known.get(slot.getKey())))
                .forEach(slot -> evidence.addLearned(slot.getKey()));
        known.values().stream()
                .filter(slot -> countsForSite(slot) && !countsForSite(all.get(slot.getKey())))
                .forEach(slot -> evidence.addUnlearned(slot.getKey()));
        return new Update(kept, evidence.build());
    }

    private State stateAfter(RatedDifference difference, NoiseSlot slot) {
        // A withheld visit's change is seen again now, and counts once.
        int history = page.getWithheld() ? slot.getHistory() >>> 1 : slot.getHistory();
        if (difference.likelihood() == NoiseLikelihood.PROVEN) {
            return State.STATE_NOISE;
        }
        if (slot.getState() == State.STATE_PRESUMED && page.getSecondFetchWithinMs() > 0) {
            // Also if the second fetch came too late: it is not asked for twice.
            return page.getWithheld() && slot.getWithheldText() == shortHash(difference.after())
                    ? State.STATE_CONTENT
                    : State.STATE_NOISE;
        }
        boolean mayRotate =
                difference.likelihood().compareTo(difference.reworded() ? NoiseLikelihood.SLIGHT : NoiseLikelihood.SOME)
                        >= 0;
        // A text that held for three visits was a state, such as "sold out" in any language.
        boolean recent = (history & LAST_2) != 0;
        if (mayRotate
                && recent
                && !isLearned(slot.getState())
                && Integer.bitCount(history) >= 2
                && showedBefore(slot, difference.after())) {
            return State.STATE_PRESUMED;
        }
        if (slot.getState() != State.STATE_SUSPECTED && slot.getState() != State.STATE_RESTLESS) {
            return slot.getState();
        }
        boolean shared = SiteNoiseCounts.knows(site, difference.key());
        NoiseLikelihood likelihood = shared ? difference.likelihood().confirmedBySite() : difference.likelihood();
        boolean again = (history & LAST_4) != 0;
        boolean often = (history & LAST_2) == LAST_2 || (recent && changedFromTheStart(history));
        return switch (likelihood) {
            case PROVEN, CERTAIN -> State.STATE_NOISE;
            case STRONG -> again ? State.STATE_NOISE : State.STATE_SUSPECTED;
            case LIKELY -> often || (history & 1) != 0 ? State.STATE_PRESUMED : State.STATE_SUSPECTED;
            case SOME -> often ? State.STATE_PRESUMED : State.STATE_SUSPECTED;
            case IF_SHARED -> {
                if (shared && again) {
                    yield State.STATE_PRESUMED;
                }
                yield again || page.getRevisits() == 0 ? State.STATE_RESTLESS : State.STATE_SUSPECTED;
            }
            case SLIGHT, NONE -> State.STATE_SUSPECTED;
        };
    }

    /** A place that picks among a few texts may repeat one, so on a new page one change in three fetches is enough. */
    private boolean changedFromTheStart(int history) {
        int revisits = page.getRevisits();
        return revisits >= 2 && revisits < MAX_REVISITS && history >>> (revisits - 2) != 0;
    }

    private NoiseSlot afterNoChange(NoiseSlot slot) {
        int history = aged(slot);
        State state = slot.getState();
        if (history == 0 || (state == State.STATE_PRESUMED && (history & LAST_5) == 0)) {
            state = State.STATE_SUSPECTED;
        } else if (state == State.STATE_PRESUMED && page.getWithheld()) {
            // It is back at the text that it had before the withheld visit.
            state = State.STATE_NOISE;
        } else if (state == State.STATE_PRESUMED && secondFetch) {
            state = State.STATE_CONTENT;
        }
        return slot.toBuilder()
                .setHistory(history)
                .setState(state)
                .clearWithheldText()
                .build();
    }

    private int aged(NoiseSlot slot) {
        return secondFetch || page.getWithheld() ? slot.getHistory() : (slot.getHistory() << 1) & LAST_8;
    }

    private static boolean showedBefore(NoiseSlot slot, String text) {
        for (long past = slot.getPastTexts(); past != 0; past >>>= Short.SIZE) {
            if (!text.isEmpty() && (past & 0xffff) == shortHash(text)) {
                return true;
            }
        }
        return false;
    }

    private static int shortHash(String text) {
        return Math.max(1, Hashing.murmur3_32_fixed().hashUnencodedChars(text).asInt() & 0xffff);
    }

    private static boolean countsForSite(@Nullable NoiseSlot slot) {
        return slot != null && (isLearned(slot.getState()) || slot.getState() == State.STATE_RESTLESS);
    }

    private static boolean isLearned(State state) {
        return state == State.STATE_PRESUMED || state == State.STATE_NOISE;
    }
}
