package dev.perennial.internal.scheduler.site;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The kinds of visit that take turns, among sites and within one, so that none can starve another. */
public enum WorkKind {
    TIMELY,
    LATE,
    DISCOVERY;

    /**
     * The order in which the kinds are tried for one choice. A kind that has no work is passed over.
     *
     * @param discovery whether new URLs come first
     * @param revisits the revisits chosen so far, by which their two kinds alternate
     */
    public record Preference(boolean discovery, int revisits) {
        public Optional<WorkKind> firstOf(Predicate<WorkKind> wanted) {
            WorkKind first = (revisits & 1) == 0 ? TIMELY : LATE;
            WorkKind second = first == TIMELY ? LATE : TIMELY;
            for (WorkKind kind : discovery ? List.of(DISCOVERY, first, second) : List.of(first, second, DISCOVERY)) {
                if (wanted.test(kind)) {
                    return Optional.of(kind);
                }
            }
            return Optional.empty();
        }

        /** Late visits go by value, but now and then the least valuable goes first, so that no page is abandoned. */
        public boolean favoursLeastUrgent() {
            return (revisits >>> 1) % 16 == 15;
        }
    }
}
