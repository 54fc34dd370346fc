package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bus.Commands;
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
        Rig rig = site(BACKLINKS, "x", "y", "z");
        links(rig, "", 0, "y", "z");
        links(rig, "x", 0, "z");
        rig.run(Duration.ofMillis(1));
        rig.reopen(true);

        rig.run(MINUTE);

        assertThat(fetched(rig)).containsExactly("", "z", "y", "x");
    }

    @Test
    void aNewVersionReplacesAPagesLinksAndARepeatOrAnOlderOneChangesNothing() {
        Rig rig = site(BACKLINKS, "x", "y");
        for (int generation : new int[] {1, 1, 2, 1}) {
            links(rig, "", generation, generation == 1 ? "x" : "y");
            rig.run(MINUTE);
            assertThat(standing(rig, "x").getBacklinks() + standing(rig, "y").getBacklinks())
                    .isOne();
        }

        assertThat(standing(rig, "y").getBacklinks()).isOne();
    }

    @Test
    void sitesOutOfMemoryTakeTheirTurnByImportanceToo() {
        Rig rig = new Rig(BACKLINKS.with(SchedulerSettings.ONCE, "true"));
        rig.limits = new Limits(2, 100, 1_000, 1 << 20);
        List<String> hosts =
                IntStream.range(0, 12).mapToObj(i -> "http://s" + i + ".test/").toList();
        hosts.forEach(home -> rig.offer(Rig.seed(home)));
        rig.run(MINUTE);
        rig.share = 0;
        hosts.forEach(home -> rig.offer(Rig.link(home + "p")));
        hosts.subList(0, 4)
                .forEach(home -> rig.send(SchedulerMessage.newBuilder()
                        .setPageLinks(PageLinks.newBuilder().setUrl(home).addPages(hosts.get(7) + "p"))
                        .build()));
        rig.run(MINUTE);
        rig.requests.clear();

        rig.share = 0.2;
        rig.run(MINUTE.multipliedBy(3));

        assertThat(rig.requests).extracting(Rig.Request::url).hasSize(12).startsWith(hosts.get(7) + "p");
    }

    @Test
    void aPageThatBecomesImportantIsRevisitedMore() {
        List<String> fans = IntStream.range(0, 16).mapToObj(i -> "fan" + i).toList();
        Rig rig = site(
                BACKLINKS,
                Stream.concat(Stream.of("star", "plain"), fans.stream()).toArray(String[]::new));
        rig.run(MINUTE);

        fans.forEach(fan -> links(rig, fan, 0, "star"));
        rig.changes = url -> rig.visitsTo(url).size() > 1
                && rig.visitsTo(url).get(rig.visitsTo(url).size() - 2) / 86_400_000 != rig.now / 86_400_000;
        rig.run(Duration.ofDays(10));

        assertThat(standing(rig, "star").getImportance()).isEqualTo(16);
        assertThat(rig.visitsTo(url("star")).size())
                .isGreaterThan(2 * rig.visitsTo(url("plain")).size());
    }

    @Test
    void aBetterPageReplacesTheWeakestWhichLaterGoesOnFromItsLastVisit() {
        Rig rig = site(BACKLINKS.with(OrderSettings.MAX_PAGES, "3"), "x", "y", "z");
        links(rig, "", 0, "x", "y");
        links(rig, "y", 0, "x");
        rig.run(MINUTE);
        assertThat(fetched(rig)).containsExactly("", "x", "y");

        links(rig, "", 1, "x", "y", "z");
        rig.run(MINUTE);
        assertThat(standing(rig, "z").getPlace()).as("an equal").isEqualTo(Place.PLACE_OUTSIDE);

        links(rig, "x", 0, "z");
        rig.run(Duration.ofDays(1));
        assertThat(rig.visitsTo(url("y"))).hasSize(1);
        assertThat(rig.visitsTo(url("z"))).hasSizeGreaterThan(1);
        assertThat(rig.status().getTotals().getPages()).isEqualTo(3);

        rig.settings = BACKLINKS;
        rig.reopen(true);
        rig.run(Duration.ofDays(1));
        assertThat(rig.visitsTo(url("y"))).hasSizeGreaterThan(1);
        assertThat(rig.events)
                .filteredOn(event -> event.getUrl().equals(url("y")))
                .hasSize(1);
    }

    @Test
    void aLimitOnARunningCrawlKeepsTheSeedAndThePagesNearestToIt() {
        Rig rig = site(Settings.DEFAULTS.with(CrawlSettings.MIN_INTERVAL, "1h"));
        IntStream.rangeClosed(1, 9)
                .forEach(depth -> rig.offer(Rig.link(url("d" + depth)).setDepth(depth)));
        rig.run(MINUTE);

        rig.settings = rig.settings.with(OrderSettings.MAX_PAGES, "4");
        rig.reopen(true);
        rig.run(MINUTE);
        rig.requests.clear();
        rig.run(Duration.ofDays(1));

        assertThat(Set.copyOf(fetched(rig))).containsOnly("", "d1", "d2", "d3");
    }

    @Test
    void aBacklogFromBeforeTheLimitIsNotFetchedFirst() {
        Rig rig = site(
                Settings.DEFAULTS.with(SchedulerSettings.ONCE, "true"),
                IntStream.range(0, 9_000).mapToObj(i -> "p" + i).toArray(String[]::new));
        rig.run(Duration.ofSeconds(5));
        rig.settings = rig.settings.with(OrderSettings.MAX_PAGES, "20");
        rig.reopen(true);

        rig.run(MINUTE.multipliedBy(2));

        assertThat(Set.copyOf(fetched(rig))).hasSizeBetween(20, 25);
        assertThat(rig.status().getTotals().getPages()).isEqualTo(20);
    }

    @Property(tries = 40, seed = "11")
    void theCountsStayTrueWhateverTheOperatorDoes(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<String> names = IntStream.range(0, 12).mapToObj(i -> "p" + i).toList();
        Supplier<String> any = () -> names.get(random.nextInt(names.size()));
        Settings capped = BACKLINKS.with(OrderSettings.MAX_PAGES, "5");
        Rig rig = site(capped, names.toArray(String[]::new));
        rig.limits = new Limits(1, 10, 100, random.nextInt(2) * 1_000L);
        rig.run(Duration.ofMillis(1));
        for (int step = 0; step < 60; step++) {
            switch (random.nextInt(12)) {
                case 0 -> rig.send(Commands.refetch(HOST, url(any.get())));
                case 1 -> rig.send(Commands.reweigh(HOST, url(any.get()), 2));
                case 2 -> rig.send(Commands.removePage(HOST, url(any.get())));
                case 3 -> rig.offer(Rig.seed(url(names.get(random.nextInt(2)))));
                case 4 -> {
                    rig.settings = random.nextBoolean()
                            ? capped
                            : random.nextBoolean() ? Settings.DEFAULTS : capped.with(OrderSettings.ORDER, "pagerank");
                    rig.reopen(true);
                }
                case 5 -> {
                    if (random.nextInt(4) == 0) {
                        rig.send(Commands.removeSite(HOST));
                        rig.offer(Stream.concat(
                                Stream.of(Rig.seed(url(""))), names.stream().map(name -> Rig.link(url(name)))));
                    }
                }
                default ->
                    links(
                            rig,
                            any.get(),
                            step,
                            Stream.generate(any).limit(4).distinct().toArray(String[]::new));
            }
            rig.run(Duration.ofMillis(1 + random.nextInt(1_500)));
        }
        rig.settings = capped.with(CrawlSettings.MAX_INTERVAL, "2h");
        rig.reopen(true);
        rig.run(Duration.ofHours(3));
        rig.requests.clear();
        rig.run(Duration.ofHours(3));

        List<String> known = Stream.concat(Stream.of(""), names.stream())
                .filter(name -> !row(rig, name).getRemoved())
                .toList();
        List<String> members = known.stream()
                .filter(name -> standing(rig, name).getPlace() != Place.PLACE_OUTSIDE)
                .toList();
        Totals totals = rig.status().getTotals();
        assertThat(members).hasSize(Math.min(5, known.size()));
        assertThat(Set.copyOf(fetched(rig))).containsExactlyInAnyOrderElementsOf(members);
        assertThat(totals.getPages()).isEqualTo(members.size());
        assertThat(totals.getUnfetched()).isZero();
        assertThat(totals.getLevels().getOutsideMap().values().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(known.size() - members.size());
    }

    private static Rig site(Settings settings, String... names) {
        Rig rig = new Rig(settings);
        rig.offer(Stream.concat(
                Stream.of(Rig.seed(url(""))),
                Stream.of(names).map(name -> Rig.link(url(name)).setDepth(1))));
        return rig;
    }

    private static void links(Rig rig, String from, long generation, String... to) {
        rig.send(SchedulerMessage.newBuilder()
                .setPageLinks(PageLinks.newBuilder()
                        .setUrl(url(from))
                        .setGeneration(generation)
                        .addAllPages(Stream.of(to).map(RankingTest::url).toList()))
                .build());
    }

    private static List<String> fetched(Rig rig) {
        return rig.pageRequests(HOST).stream()
                .map(request -> request.url().substring(url("").length()))
                .toList();
    }

    private static KnownUrl row(Rig rig, String name) {
        return new UrlIndex(rig.store.rows).get(HOST, url(name)).orElseThrow();
    }

    private static Standing standing(Rig rig, String name) {
        return row(rig, name).getStanding();
    }

    private static String url(String name) {
        return "http://" + HOST + "/" + name;
    }
}
