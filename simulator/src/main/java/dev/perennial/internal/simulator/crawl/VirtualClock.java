package dev.perennial.internal.simulator.crawl;

import java.util.Comparator;
import java.util.PriorityQueue;

/** The clock of a discrete-event simulation. It jumps from one scheduled action to the next. */
public final class VirtualClock {
    public static final long START = 1_800_000_000_000L;

    private record Action(long time, long order, Runnable run) {}

    private final PriorityQueue<Action> actions =
            new PriorityQueue<>(Comparator.comparingLong(Action::time).thenComparingLong(Action::order));
    private long now = START;
    private long order;

    public long now() {
        return now;
    }

    public void after(long millis, Runnable run) {
        actions.add(new Action(now + Math.max(0, millis), order++, run));
    }

    /** May be called from within an action, which is then suspended while the other actions run. */
    public void advance(long millis) {
        long end = now + millis;
        while (!actions.isEmpty() && actions.peek().time() <= end) {
            Action next = actions.poll();
            now = Math.max(now, next.time());
            next.run().run();
        }
        now = Math.max(now, end);
    }
}
