package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.rank.Membership;
import dev.perennial.internal.scheduler.site.Wakes;
import dev.perennial.internal.scheduler.site.Work;

/** How work comes in that no message has asked for: pages join the collection, and parked sites return to memory. */
interface Intake {
    /** For a scheduler that serves one capture, and leaves the rest of the crawl as it is. */
    Intake CLOSED = new Intake() {
        @Override
        public void chooseMembers(long now) {}

        @Override
        public long nextChoice() {
            return Work.NEVER;
        }

        @Override
        public void wakeSites(Limits limits, long now) {}

        @Override
        public long nextWake(Limits limits, long now) {
            return Work.NEVER;
        }
    };

    void chooseMembers(long now);

    long nextChoice();

    void wakeSites(Limits limits, long now);

    long nextWake(Limits limits, long now);

    /** For a crawl. */
    record Open(Membership membership, Wakes wakes) implements Intake {
        @Override
        public void chooseMembers(long now) {
            membership.advance(now);
        }

        @Override
        public long nextChoice() {
            return membership.nextMoment();
        }

        @Override
        public void wakeSites(Limits limits, long now) {
            wakes.wake(now, limits.wakesPerStep());
        }

        @Override
        public long nextWake(Limits limits, long now) {
            return wakes.nextMoment(now, limits.wakesPerStep());
        }
    }
}
