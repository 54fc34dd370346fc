package dev.perennial.internal.bench.changes;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Edits that were found and missed, and events that were false. */
record DetectionScore(int found, int missed, int falseEvents) {
    static final DetectionScore NONE = new DetectionScore(0, 0, 0);
    static final int SKIPPED = 6;

    /** An edit is found if its version or the next gives an event. */
    static DetectionScore of(List<VersionSequence.Label> labels, Set<Integer> events) {
        int found = 0;
        int missed = 0;
        int falseEvents = 0;
        for (int i = SKIPPED; i < labels.size(); i++) {
            if (labels.get(i) == VersionSequence.Label.EDITED) {
                boolean reported = events.contains(i) || events.contains(i + 1);
                found += reported ? 1 : 0;
                missed += reported ? 0 : 1;
            } else if (labels.get(i) == VersionSequence.Label.SAME && events.contains(i)) {
                falseEvents++;
            }
        }
        return new DetectionScore(found, missed, falseEvents);
    }

    DetectionScore plus(DetectionScore other) {
        return new DetectionScore(found + other.found, missed + other.missed, falseEvents + other.falseEvents);
    }

    String cells() {
        return String.format(
                Locale.ROOT,
                "%d of %d | %d | %.3f | %.3f",
                found,
                found + missed,
                falseEvents,
                (double) found / (found + falseEvents),
                (double) found / (found + missed));
    }
}
