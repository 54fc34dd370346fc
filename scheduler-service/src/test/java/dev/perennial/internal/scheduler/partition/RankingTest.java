package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageLinks;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.Standing.Place;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RankingTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Settings BACKLINKS =
            Settings.DEFAULTS.with(OrderSettings.ORDER, "backlinks").with(CrawlSettings.MIN_INTERVAL, "1h");
    private static final String HOST = "a.test";

    @Test
    void theMostLinkedUrlGoesFirstEvenAfterARestart() {
        PartitionFixture fixture = site(BACKLINKS, "x", "y", "z");
        links(fixture, "", 0, "y", "z");
        links(fixture, "x", 0, "z");
        fixture.run(Duration.ofMillis(1));
        fixture.reopen(true);

        fixture.run(MINUTE);

        assertThat(fetched(fixture)).containsExactly("", "z", "y", "x");
    }

    @Test
    void aNewVersionReplacesAPagesLinksAndARepeatOrAnOlderOneChangesNothing() {
        PartitionFixture fixture = site(BACKLINKS, "x", "y");
        for (int generation : new int[] {1, 1, 2, 1}) {
            links(fixture, "", generation, generation == 1 ? "x" : "y");
            fixture.run(MINUTE);
            assertThat(rankState(fixture, "x").getBacklinks()
                            + rankState(fixture, "y").getBacklinks())
                    .isOne();
        }

        assertThat(rankState(fixture, "y").getBacklinks()).isOne();
    }

    @Test
    void parkedSitesAreOrderedByImportanceToo() {
        PartitionFixture fixture = new PartitionFixture(BACKLINKS.with(SchedulerSettings.ONCE, "true"));
        fixture.limits = new PartitionLimits(2, 100, 1_000, 1 << 20);
        List<String> hosts =
                IntStream.range(0, 12).mapToObj(i -> "http://s" + i + ".test/").toList();
        hosts.forEach(home -> fixture.offer(PartitionFixture.seed(home)));
        fixture.run(MINUTE);
        fixture.share = 0;
        hosts.forEach(home -> fixture.offer(PartitionFixture.link(home + "p")));
        hosts.subList(0, 4)
                .forEach(home -> fixture.send(SchedulerMessage.newBuilder()
                        .setPageLinks(PageLinks.newBuilder().setUrl(home).addPages(hosts.get(7) + "p"))
                        .build()));
        fixture.run(MINUTE);
        fixture.requests.clear();

        fixture.share = 0.2;
        fixture.run(MINUTE.multipliedBy(3));

        assertThat(fixture.requests)
                .extracting(PartitionFixture.Request::url)
                .hasSize(12)
                .startsWith(hosts.get(7) + "p");
    }

    @Test
    void aPageThatBecomesImportantIsRevisitedMore() {
        List<String> fans = IntStream.range(0, 16).mapToObj(i -> "fan" + i).toList();
        PartitionFixture fixture = site(
                BACKLINKS,
                Stream.concat(Stream.of("star", "plain"), fans.stream()).toArray(String[]::new));
        fixture.run(MINUTE);

        fans.forEach(fan -> links(fixture, fan, 0, "star"));
        fixture.changes = url -> fixture.visitsTo(url).size() > 1
                && fixture.visitsTo(url).get(fixture.visitsTo(url).size() - 2) / 86_400_000 != fixture.now / 86_400_000;
        fixture.run(Duration.ofDays(10));

        assertThat(rankState(fixture, "star").getImportance()).isEqualTo(16);
        assertThat(fixture.visitsTo(url("star")).size())
                .isGreaterThan(2 * fixture.visitsTo(url("plain")).size());
    }

    @Test
    void aBetterPageReplacesTheWeakestWhichLaterGoesOnFromItsLastVisit() {
        PartitionFixture fixture = site(BACKLINKS.with(OrderSettings.MAX_PAGES, "3"), "x", "y", "z");
        links(fixture, "", 0, "x", "y");
        links(fixture, "y", 0, "x");
        fixture.run(MINUTE);
        assertThat(fetched(fixture)).containsExactly("", "x", "y");

        links(fixture, "", 1, "x", "y", "z");
        fixture.run(MINUTE);
        assertThat(rankState(fixture, "z").getPlace()).as("an equal").isEqualTo(Place.PLACE_OUTSIDE);

        links(fixture, "x", 0, "z");
        fixture.run(Duration.ofDays(1));
        assertThat(fixture.visitsTo(url("y"))).hasSize(1);
        assertThat(fixture.visitsTo(url("z"))).hasSizeGreaterThan(1);
        assertThat(fixture.status().getTotals().getPages()).isEqualTo(3);

        fixture.settings = BACKLINKS;
        fixture.reopen(true);
        fixture.run(Duration.ofDays(1));
        assertThat(fixture.visitsTo(url("y"))).hasSizeGreaterThan(1);
        assertThat(fixture.events)
                .filteredOn(event -> event.getUrl().equals(url("y")))
                .hasSize(1);
    }

    @Test
    void aLimitOnARunningCrawlKeepsTheSeedAndThePagesNearestToIt() {
        PartitionFixture fixture = site(Settings.DEFAULTS.with(CrawlSettings.MIN_INTERVAL, "1h"));
        IntStream.rangeClosed(1, 9)
                .forEach(depth ->
                        fixture.offer(PartitionFixture.link(url("d" + depth)).setDepth(depth)));
        fixture.run(MINUTE);

        fixture.settings = fixture.settings.with(OrderSettings.MAX_PAGES, "4");
        fixture.reopen(true);
        fixture.run(MINUTE);
        fixture.requests.clear();
        fixture.run(Duration.ofDays(1));

        assertThat(Set.copyOf(fetched(fixture))).containsOnly("", "d1", "d2", "d3");
    }

    @Test
    void aBacklogFromBeforeTheLimitIsNotFetchedFirst() {
        PartitionFixture fixture = site(
                Settings.DEFAULTS.with(SchedulerSettings.ONCE, "true"),
                IntStream.range(0, 9_000).mapToObj(i -> "p" + i).toArray(String[]::new));
        fixture.run(Duration.ofSeconds(5));
        fixture.settings = fixture.settings.with(OrderSettings.MAX_PAGES, "20");
        fixture.reopen(true);

        fixture.run(MINUTE.multipliedBy(2));

        assertThat(Set.copyOf(fetched(fixture))).hasSizeBetween(20, 25);
        assertThat(fixture.status().getTotals().getPages()).isEqualTo(20);
    }

    @Property(tries = 40, seed = "11")
    void theCountsStayTrueWhateverTheOperatorDoes(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<String> names = IntStream.range(0, 12).mapToObj(i -> "p" + i).toList();
        Supplier<String> any = () -> names.get(random.nextInt(names.size()));
        Settings capped = BACKLINKS.with(OrderSettings.MAX_PAGES, "5");
        PartitionFixture fixture = site(capped, names.toArray(String[]::new));
        fixture.limits = new PartitionLimits(1, 10, 100, random.nextInt(2) * 1_000L);
        fixture.run(Duration.ofMillis(1));
        for (int step = 0; step < 60; step++) {
            switch (random.nextInt(12)) {
                case 0 -> fixture.send(OperatorMessages.refetch(HOST, url(any.get())));
                case 1 -> fixture.send(OperatorMessages.reweigh(HOST, url(any.get()), 2));
                case 2 -> fixture.send(OperatorMessages.removePage(HOST, url(any.get())));
                case 3 -> fixture.offer(PartitionFixture.seed(url(names.get(random.nextInt(2)))));
                case 4 -> {
                    fixture.settings = random.nextBoolean()
                            ? capped
                            : random.nextBoolean() ? Settings.DEFAULTS : capped.with(OrderSettings.ORDER, "pagerank");
                    fixture.reopen(true);
                }
                case 5 -> {
                    if (random.nextInt(4) == 0) {
                        fixture.send(OperatorMessages.removeSite(HOST));
                        fixture.offer(Stream.concat(
                                Stream.of(PartitionFixture.seed(url(""))),
                                names.stream().map(name -> PartitionFixture.link(url(name)))));
                    }
                }
                default ->
                    links(
                            fixture,
                            any.get(),
                            step,
                            Stream.generate(any).limit(4).distinct().toArray(String[]::new));
            }
            fixture.run(Duration.ofMillis(1 + random.nextInt(1_500)));
        }
        fixture.settings = capped.with(CrawlSettings.MAX_INTERVAL, "2h");
        fixture.reopen(true);
        fixture.run(Duration.ofHours(3));
        fixture.requests.clear();
        fixture.run(Duration.ofHours(3));

        List<String> knownUrls = Stream.concat(Stream.of(""), names.stream())
                .filter(name -> !row(fixture, name).getRemoved())
                .toList();
        List<String> kept = knownUrls.stream()
                .filter(name -> rankState(fixture, name).getPlace() != Place.PLACE_OUTSIDE)
                .toList();
        Totals totals = fixture.status().getTotals();
        assertThat(kept).hasSize(Math.min(5, knownUrls.size()));
        assertThat(Set.copyOf(fetched(fixture))).containsExactlyInAnyOrderElementsOf(kept);
        assertThat(totals.getPages()).isEqualTo(kept.size());
        assertThat(totals.getUnfetched()).isZero();
        assertThat(totals.getLevels().getOutsideMap().values().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(knownUrls.size() - kept.size());
    }

    private static PartitionFixture site(Settings settings, String... names) {
        PartitionFixture fixture = new PartitionFixture(settings);
        fixture.offer(Stream.concat(
                Stream.of(PartitionFixture.seed(url(""))),
                Stream.of(names).map(name -> PartitionFixture.link(url(name)).setDepth(1))));
        return fixture;
    }

    private static void links(PartitionFixture fixture, String from, long generation, String... to) {
        fixture.send(SchedulerMessage.newBuilder()
                .setPageLinks(PageLinks.newBuilder()
                        .setUrl(url(from))
                        .setGeneration(generation)
                        .addAllPages(Stream.of(to).map(RankingTest::url).toList()))
                .build());
    }

    private static List<String> fetched(PartitionFixture fixture) {
        return fixture.pageRequests(HOST).stream()
                .map(request -> request.url().substring(url("").length()))
                .toList();
    }

    private static KnownUrl row(PartitionFixture fixture, String name) {
        return new UrlIndex(fixture.store.rows).get(HOST, url(name)).orElseThrow();
    }

    private static Standing rankState(PartitionFixture fixture, String name) {
        return row(fixture, name).getStanding();
    }

    private static String url(String name) {
        return "http://" + HOST + "/" + name;
    }
}
