package dev.perennial.internal.simulator.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SyntheticWebTest {
    private static final long NOW = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    private static final Pattern LOCAL_LINK = Pattern.compile("href=\"(/[^\"]*)\"");

    private final SyntheticWeb web = new SyntheticWeb(WebPlan.of(1, 8, 30));
    private final SyntheticResponder responder = new SyntheticResponder(web, site -> "http://site" + site + ".test");

    @Test
    void linksLeadFromTheFrontPageToEveryPage() {
        for (int site = 0; site < 8; site++) {
            Set<String> found = new HashSet<>(Set.of("/"));
            for (Deque<String> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
                SyntheticResponder.Answer answer = responder.answer(site, open.pop(), "", NOW);
                assertThat(answer.status()).isEqualTo(200);
                LOCAL_LINK
                        .matcher(answer.body())
                        .results()
                        .map(link -> link.group(1))
                        .filter(found::add)
                        .forEach(open::add);
            }
            assertThat(found.removeIf(path -> path.startsWith(SyntheticWeb.FORBIDDEN)))
                    .isTrue();
            assertThat(found)
                    .containsExactlyInAnyOrderElementsOf(
                            Stream.concat(web.pages(site).stream(), web.stories(site, NOW).stream())
                                    .map(WebPage::path)
                                    .toList());
        }
    }

    @Property(tries = 500, seed = "1")
    void bodyAndValidatorChangeExactlyWithTheVersion(
            @ForAll @IntRange(max = 7) int site,
            @ForAll @IntRange(max = 29) int index,
            @ForAll @IntRange(min = 1, max = 20_000) int laterMs) {
        WebPage page = web.page(site, index);
        boolean same = page.versionAt(NOW) == page.versionAt(NOW + laterMs);
        SyntheticResponder.Answer first = responder.answer(site, page.path(), "", NOW);
        String validator = first.headers().getOrDefault("ETag", first.headers().getOrDefault("Last-Modified", ""));

        assertThat(responder.answer(site, page.path(), "", NOW + laterMs).body().equals(first.body()))
                .isEqualTo(same && !page.noisy());
        assertThat(responder.answer(site, page.path(), validator, NOW + laterMs).status())
                .isEqualTo(same && page.validator() != WebPage.Validator.NONE ? 304 : 200);
    }

    @Test
    void storiesAppearAndVanish() {
        WebPage story = web.stories(0, NOW).get(0);
        assertThat(LongStream.of(story.createdMs() - 1, story.createdMs(), story.goneMs() - 1, story.goneMs())
                        .mapToObj(time ->
                                responder.answer(0, story.path(), "", time).status()))
                .containsExactly(404, 200, 200, 404);
    }

    @Test
    void pagesHaveAboutTheSameSizeAndLinks() {
        SyntheticWeb large = new SyntheticWeb(WebPlan.of(1, 2, 250).withNews(0));
        for (WebPage page : large.pages(1)) {
            String body = new SyntheticResponder(large, site -> "http://a.test")
                    .answer(1, page.path(), "", NOW)
                    .body();
            assertThat(body.length()).isBetween(3_000, 5_500);
            assertThat(Pattern.compile("<a ").matcher(body).results()).hasSize(SyntheticWeb.LINKS);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLogShowsWhatWasImpolite(boolean named) throws IOException {
        WebServer.Options options = new WebServer.Options(0, named, Duration.ofMillis(5), true);
        try (WebServer server = WebServer.start(web, options, InstantSource.fixed(Instant.ofEpochMilli(NOW)))) {
            assertThat(get(server, 1, "/robots.txt")).contains("Sitemap: " + server.origin(1) + "/sitemap.xml");
            assertThat(get(server, 1, "/sitemap.xml")).contains(server.url(web.page(1, 29)));
            assertThat(get(server, 2, "/")).contains("<title>" + ProseGenerator.siteName(2));
            assertThat(server.log().entries(web.page(2, 0))).hasSize(1);
            assertThat(server.log().politenessViolations(Duration.ZERO)).isEmpty();
            assertThat(server.log().politenessViolations(Duration.ofHours(1))).hasSize(1);

            get(server, 3, "/private/staff-0.html");
            assertThat(server.log().politenessViolations(Duration.ZERO)).hasSize(1);
        }
    }

    private static String get(WebServer server, int site, String path) throws IOException {
        String host = server.host(site);
        try (Socket socket = new Socket(host.endsWith(".localhost") ? "127.0.0.1" : host, server.port())) {
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
