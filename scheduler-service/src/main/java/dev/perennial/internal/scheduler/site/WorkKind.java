package dev.perennial.internal.scheduler.site;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The kinds of visit that take turns, among sites and within one, so that none can starve another. */
public enum WorkKind {
    TIMELY,
    LATE,
    DISCOVERY;

    /** Discovery has every other turn, and the two kinds of revisit share the rest. A turn that is not wanted passes on. */
    public static Optional<WorkKind> whoseTurn(int turn, Predicate<WorkKind> wanted) {
        WorkKind first = (turn & 2) == 0 ? TIMELY : LATE;
        WorkKind second = first == TIMELY ? LATE : TIMELY;
        for (WorkKind kind : (turn & 1) == 0 ? List.of(first, second, DISCOVERY) : List.of(DISCOVERY, first, second)) {
            if (wanted.test(kind)) {
                return Optional.of(kind);
            }
        }
        return Optional.empty();
    }

    /** Late visits go by value, but now and then the least valuable has a turn, so that no page is abandoned. */
    public static boolean favoursTheLeastUrgent(int turn) {
        return (turn >>> 2) % 16 == 15;
    }
}
