package dev.perennial.internal.admin.status;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.perennial.internal.policy.budget.BudgetPlan;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The crawl as a whole, summed over the partitions' last reports.
 *
 * @param outside URLs that {@code --max-pages} keeps out
 * @param urlsExchanged links passed on from one site to another, and scores from one partition to another
 * @param waiting absent while nothing holds the crawl back
 * @param changeShare of revisits; absent before the first
 * @param outlook absent until a page has been fetched
 */
public record CrawlStatus(
        State state,
        @Nullable Instant reported,
        @Nullable Wait waiting,
        Partitions partitions,
        long sites,
        long pages,
        long unfetched,
        long outside,
        long due,
        long inFlight,
        long visits,
        long revisits,
        Map<String, Long> visitsByStatus,
        Events events,
        @Nullable Double changeShare,
        Map<String, Long> refused,
        long urlsExchanged,
        Rate rate,
        Discovery discovery,
        @Nullable Outlooks outlook,
        Connections connections,
        long overloadedSites,
        List<IntervalBin> intervals,
        Lag lag,
        long deadLetters) {

    public enum State {
        NOT_STARTED,
        RUNNING,
        /** Some partitions have no scheduler. */
        DEGRADED,
        STOPPED
    }

    /** Has the time of the next planned work if that is some way off. */
    public record Wait(
            String reason, String explanation, @Nullable Instant until) {}

    public record Partitions(int total, int running) {}

    public record Events(@JsonProperty("new") long fresh, long changed, long gone) {}

    /** Has a least budget if the budget is too small to visit every page as often as it must. */
    public record Rate(
            double fetchesPerSecond,
            double firstFetchesPerSecond,
            @Nullable Double budgetPerSecond,
            @Nullable Double leastBudgetPerSecond) {}

    /** The part of the fetches that new URLs get while revisits wait too. */
    public record Discovery(double share, Source source) {
        public enum Source {
            FIXED,
            ADAPTIVE,
            /** There is no budget to split, so the two take turns. */
            EVEN
        }

        static Discovery of(BudgetPlan plan) {
            Source unfixed = plan.budget().isPresent() ? Source.ADAPTIVE : Source.EVEN;
            return new Discovery(plan.discovery().share(), plan.discovery().fixed() ? Source.FIXED : unfixed);
        }
    }

    /** With the budget as it is, halved and doubled. Without a budget it is the revisits that are halved and doubled. */
    public record Outlooks(double revisitsPerSecond, Outlook current, Outlook half, Outlook twice) {}

    public record Outlook(double freshness, double ageSeconds) {}

    /** The need is the sum over sites of download time by access interval. */
    public record Connections(double needed, long inUse, long limit, long expiredLeases) {}

    public record IntervalBin(long fromSeconds, long toSeconds, long pages) {}

    /** Messages that wait for each stage. Only an embedded crawl's own process can see the last three. */
    public record Lag(
            long scheduler,
            @Nullable Long fetcher,
            @Nullable Long parser,
            @Nullable Long estimator) {}
}
