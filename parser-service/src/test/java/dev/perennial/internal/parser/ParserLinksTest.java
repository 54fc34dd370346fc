package dev.perennial.internal.parser;

import static dev.perennial.internal.parser.ParserFixture.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParserLinksTest extends WithParserFixture {
    private static final String URL = "http://a.test/";

    @Test
    void linksAreCanonicalAndGroupedByHostAcrossTheBatch() {
        fixture.handle(
                fixture.html(page(URL), "<a href='/p;jsessionid=A1B2.node_2?id=5#top'></a><a href=//b.test/1></a>"),
                fixture.html(page(URL + "two").setDepth(3), "<img src=//b.test/2><a href=//b.test/1></a>"));

        assertThat(fixture.linkMessages()).extracting(Links::getHost).containsExactly("a.test", "b.test");
        assertThat(fixture.links())
                .extracting(Link::getUrl, Link::getDepth, Link::getRole)
                .containsExactly(
                        tuple("http://a.test/p?id=5", 1, PageRole.PAGE_ROLE_PAGE),
                        tuple("http://b.test/1", 1, PageRole.PAGE_ROLE_PAGE),
                        tuple("http://b.test/2", 4, PageRole.PAGE_ROLE_REQUISITE));
    }

    @Test
    void refusalsAreCountedForThePagesHost() {
        fixture.handle(fixture.html(
                page(URL + "x/a/b/a/b/a/b/a/b/a/b/"),
                "<a href=a/b/></a><a href=//b.test/" + "x".repeat(3000) + "></a><a href=/" + "y".repeat(20_000)
                        + "></a>"));

        assertThat(fixture.linkMessages()).extracting(Links::getHost).containsExactly("a.test");
        assertThat(fixture.refused()).isEqualTo(Map.of("trap", 1L, "url_too_long", 2L));
    }

    @Test
    void nofollowStopsLinksButNotRequisites() {
        fixture.handle(fixture.html(page(URL), "<meta name=perennial content=nofollow><a href=x></a><img src=i.png>"));

        assertThat(fixture.urls()).containsExactly(URL + "i.png");
        assertThat(fixture.refused()).isEqualTo(Map.of("nofollow", 1L));
    }

    @Test
    void withoutRequisitesAFrameIsStillAPage() {
        try (ParserFixture bare =
                new ParserFixture(directory, Settings.DEFAULTS.with(ScopeSettings.REQUISITES, "false"))) {
            bare.handle(bare.html(page(URL), "<img src=i.png><iframe src=inner></iframe>"));

            assertThat(bare.links())
                    .extracting(Link::getUrl, Link::getRole)
                    .containsExactly(tuple(URL + "inner", PageRole.PAGE_ROLE_PAGE));
        }
    }

    @Test
    void aChainOfRequisitesEnds() {
        PageState.Builder page = page(URL + "0");
        int followed = 0;
        while (!fixture.handle(fixture.html(page, "<iframe src=" + (followed + 1) + ">"))
                        .links()
                        .isEmpty()
                && followed < 99) {
            Link link = fixture.links().get(0);
            page = page(link.getUrl()).setRole(link.getRole()).setChain(link.getChain());
            followed++;
        }

        assertThat(followed).isEqualTo(5);
        assertThat(fixture.refused()).isEqualTo(Map.of("too_deep", 1L));
    }

    @Test
    void aPageFirstMetAsARequisiteStillLeadsOn() {
        fixture.handle(
                fixture.html(page(URL).setRole(PageRole.PAGE_ROLE_REQUISITE).setChain(2), "<a href=next></a>"));

        assertThat(fixture.links())
                .extracting(Link::getUrl, Link::getRole, Link::getChain)
                .containsExactly(tuple(URL + "next", PageRole.PAGE_ROLE_PAGE, 0));
    }

    @Test
    void theTargetOfARedirectWithinTheOriginIsTheBase() {
        FetchResult.Builder result = fixture.html(page(URL + "docs"), "<a href=intro></a>").toBuilder();
        result.getFetchBuilder().setFinalUrl(URL + "docs/");

        assertThat(fixture.handle(result.build()).urls()).containsExactly(URL + "docs/intro");
    }

    @Test
    void theTargetOfARedirectElsewhereTakesThePagesPlace() {
        PageState.Builder seed =
                page(URL).setRole(PageRole.PAGE_ROLE_SEED).setWeight(3).setFixedIntervalMs(60_000);

        assertThat(fixture.handle(redirect(seed)).links())
                .containsExactly(Link.newBuilder()
                        .setUrl("https://b.test/")
                        .setRole(PageRole.PAGE_ROLE_SEED)
                        .setWeight(3)
                        .setFixedIntervalMs(60_000)
                        .setRedirects(1)
                        .build());
        assertThat(fixture.handle(redirect(seed.setRedirects(CrawlSettings.MAX_REDIRECTS)))
                        .refused())
                .isEqualTo(Map.of("too_many_redirects", 1L));
    }

    @Test
    void aLinkSentAMomentAgoIsSentAgainOnlyIfThatCouldMatter() {
        String link = "<a href=//b.test/x></a>";
        assertThat(fixture.handle(fixture.html(page(URL).setDepth(2), link)).links())
                .hasSize(1);

        assertThat(fixture.handle(fixture.html(page(URL).setDepth(2), link)).linkMessages())
                .isEmpty();
        assertThat(fixture.handle(fixture.html(page(URL).setDepth(1), link)).links())
                .as("less deep")
                .hasSize(1);
        assertThat(fixture.handle(fixture.html(page(URL), "<img src=//b.test/x>"))
                        .links())
                .as("another role")
                .hasSize(1);
        assertThat(fixture.handle(fixture.html(page("http://b.test/").setDepth(2), link))
                        .links())
                .as("another host")
                .hasSize(1);

        fixture.handle(fixture.html(page(URL + "new").setRole(PageRole.PAGE_ROLE_SEED), ""));
        assertThat(fixture.handle(fixture.html(page(URL).setDepth(2), link)).links())
                .as("a new seed")
                .hasSize(1);
        fixture.now = fixture.now.plus(Duration.ofMinutes(10));
        assertThat(fixture.handle(fixture.html(page(URL).setDepth(2), link)).links())
                .as("expired")
                .hasSize(1);
    }

    @Test
    void aNewHintIsNeverHeldBack() {
        String sitemap = "<urlset><url><loc>/p</loc><lastmod>%s</lastmod></url></urlset>";
        fixture.handle(fixture.html(page(URL), sitemap.formatted("2026-01-01")));

        assertThat(fixture.handle(fixture.html(page(URL), sitemap.formatted("2026-01-01")))
                        .links())
                .isEmpty();
        assertThat(fixture.handle(fixture.html(page(URL), sitemap.formatted("2026-01-02")))
                        .links())
                .extracting(link -> Instant.ofEpochMilli(link.getHint().getModifiedMs()))
                .containsExactly(Instant.parse("2026-01-02T00:00:00Z"));
    }

    @Test
    void aFullSitemapGoesOutInBoundedMessages() {
        String entries = IntStream.range(0, 50_003)
                .mapToObj(i -> "<url><loc>http://a.test/" + i + "</loc></url>\n")
                .collect(Collectors.joining("", "<urlset>", "</urlset>"));

        fixture.handle(fixture.html(page(URL).setRole(PageRole.PAGE_ROLE_SITEMAP), entries));

        assertThat(fixture.links()).hasSize(50_000).allMatch(link -> link.getRole() == PageRole.PAGE_ROLE_PAGE);
        assertThat(fixture.linkMessages()).allMatch(message -> message.getLinksCount() <= 1_000);
        assertThat(fixture.refused()).isEqualTo(Map.of("too_many_links", 3L));
    }

    private static FetchResult redirect(PageState.Builder page) {
        return FetchResult.newBuilder()
                .setPage(page)
                .setFetch(Fetch.newBuilder()
                        .setStatus(VisitStatus.VISIT_STATUS_REDIRECT)
                        .setRedirectUrl("https://b.test/#welcome"))
                .build();
    }
}
