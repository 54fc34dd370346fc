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
     * One turn, which passes on if it is not wanted.
     *
     * @param discovery whether it is that of new URLs
     * @param revisits the turns that revisits have had, which their two kinds share evenly
     */
    public record Turn(boolean discovery, int revisits) {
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

        /** Late visits go by value, but now and then the least valuable has a turn, so that no page is abandoned. */
        public boolean favoursTheLeastUrgent() {
            return (revisits >>> 1) % 16 == 15;
        }
    }
}
