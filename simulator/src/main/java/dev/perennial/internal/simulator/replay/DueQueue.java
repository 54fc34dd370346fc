package dev.perennial.internal.simulator.replay;

import dev.perennial.internal.policy.RevisitPolicy;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Pages that are due, taken as the scheduler takes them: alternately from a short queue of timely pages and from the
 * rest by urgency.
 */
final class DueQueue<T> {
    private static final int MAX_TIMELY = 64;

    private final Deque<T> timely = new ArrayDeque<>();
    private final List<Deque<T>> late = Stream.<Deque<T>>generate(ArrayDeque::new)
            .limit(RevisitPolicy.MAX_URGENCY + 1)
            .toList();
    private int size;
    private int takes;

    void add(T page, int urgency) {
        (urgency == 0 && timely.size() < MAX_TIMELY ? timely : late.get(urgency)).add(page);
        size++;
    }

    int size() {
        return size;
    }

    T take() {
        boolean onlyTimely = timely.size() == size--;
        takes++;
        if (onlyTimely || (takes % 2 == 0 && !timely.isEmpty())) {
            return timely.remove();
        }
        // Now and then the least urgent goes first, so that no page starves.
        boolean leastFirst = takes % 32 == 31;
        int urgency = leastFirst ? 0 : RevisitPolicy.MAX_URGENCY;
        while (late.get(urgency).isEmpty()) {
            urgency += leastFirst ? 1 : -1;
        }
        return late.get(urgency).remove();
    }
}
