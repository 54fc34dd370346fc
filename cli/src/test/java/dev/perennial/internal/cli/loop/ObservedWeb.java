package dev.perennial.internal.cli.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.simulator.web.RequestLog;
import dev.perennial.internal.simulator.web.SyntheticResponder;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import dev.perennial.internal.simulator.web.WebPage;
import dev.perennial.internal.simulator.web.WebPlan;
import dev.perennial.internal.simulator.web.WebServer;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;

/** A synthetic web without noise or stories, and what its request log says about the crawler. */
final class ObservedWeb implements AutoCloseable {
    private final SyntheticWeb web;
    private final WebServer server;

    /** Half of the pages never change, and the others do about every two seconds. */
    ObservedWeb(int sites, int pages) throws IOException {
        Duration period = Duration.ofSeconds(2);
        web = new SyntheticWeb(WebPlan.of(7, sites, pages)
                .withChanges(0.5, period, period)
                .withNoise(0)
                .withNews(0));
        server = WebServer.start(
                web, WebServer.Options.LOGGED.withResponseDelay(Duration.ofMillis(5)), InstantSource.system());
    }

    static ConditionFactory eventually() {
        return await().atMost(Duration.ofMinutes(3))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(250))
                .pollInSameThread();
    }

    WebServer server() {
        return server;
    }

    boolean hasSitemap(int site) {
        return web.hasSitemap(site);
    }

    List<WebPage> pages() {
        return IntStream.range(0, web.plan().sites())
                .boxed()
                .flatMap(site -> web.pages(site).stream())
                .toList();
    }

    List<WebPage> staticPages() {
        return pages().stream().filter(WebPage::isStatic).toList();
    }

    List<WebPage> changingPages() {
        return pages().stream().filter(page -> !page.isStatic()).toList();
    }

    List<RequestLog.Entry> requests() {
        return server.log().entries();
    }

    List<RequestLog.Entry> requests(WebPage page) {
        return server.log().entries(page);
    }

    void awaitRequestsSince(long timeMs, List<WebPage> pages) {
        eventually().untilAsserted(() -> {
            Set<String> requested = requests().stream()
                    .filter(request -> request.timeMs() >= timeMs)
                    .map(request -> server.origin(request.site()) + request.path())
                    .collect(Collectors.toSet());
            assertThat(pages.stream().map(server::url).filter(url -> !requested.contains(url)))
                    .as("pages not requested")
                    .isEmpty();
        });
    }

    /** The payload of one response. */
    String body(RequestLog.Entry request) {
        return new SyntheticResponder(web, server::origin)
                .answer(request.site(), request.path(), "", request.timeMs())
                .body();
    }

    @Override
    public void close() {
        server.close();
    }
}
