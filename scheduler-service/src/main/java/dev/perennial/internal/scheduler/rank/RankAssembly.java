package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.SiteAssembly;
import dev.perennial.internal.store.views.Statuses;
import java.util.Optional;

/** Builds the components that score URLs, choose the members of the collection and release waiting URLs in order. */
public record RankAssembly(Ranking ranking, Membership membership, Frontier frontier) {
    public static RankAssembly recover(
            PartitionStorage storage,
            SiteAssembly sites,
            PageAssembly pages,
            StandingAssembly levels,
            Optional<Integer> maxPages,
            int partition,
            int partitions) {
        Census census = sites.census();
        Standings standings = levels.standings();
        Rows rows = new Rows(sites.sites(), pages.known());
        CreditExchange exchange = new CreditExchange(
                levels.chores(),
                storage.effects(),
                census,
                partition,
                partitions,
                storage.recovered().partition());
        Endorsements endorsements = new Endorsements(storage.effects(), standings);
        Room room = new Room(new Statuses(storage.store()), maxPages, partition, partitions);
        return new RankAssembly(
                new Ranking(levels.chores(), rows, standings, endorsements, exchange, pages.edits(), levels.merit()),
                new Membership(
                        levels.ladders(),
                        rows,
                        standings,
                        pages.edits(),
                        pages.flights(),
                        census,
                        room,
                        levels.merit()),
                new Frontier(pages.known(), pages.voids(), standings, census, pages.timetable()));
    }

    /** Whether more pages may yet join the collection. */
    public boolean isGrowing() {
        return ranking.hasUnreadLinks() || membership.isGrowing();
    }
}
