package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.policy.order.Merit;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.Census;

/** Builds the components that store each URL's level. The pages are built on these, and the {@link RankAssembly} on both. */
public record StandingAssembly(Merit merit, Ladders ladders, Chores chores, Standings standings) {
    public static StandingAssembly recover(QueuePool pool, KnownUrls known, Census census, Merit merit) {
        Ladders ladders = new Ladders(pool, census);
        Chores chores = new Chores(pool);
        return new StandingAssembly(merit, ladders, chores, new Standings(known, ladders, chores, merit));
    }
}
