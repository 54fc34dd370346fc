package dev.perennial.internal.cli.loop;

import static dev.perennial.internal.cli.loop.ObservedWeb.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.simulator.web.RequestLog;
import dev.perennial.internal.simulator.web.WebPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One crawl of a changing web by real processes, judged from the web server's log. It runs through all the tests. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class CrawlScenario {
    private static final Duration DELAY = Duration.ofMillis(40);
    private static final List<Object> CRAWL_FLAGS = List.of(
            "--delay=" + DELAY.toMillis() + "ms",
            "--min-interval=1s",
            "--fetch-timeout=10s",
            "--allow-net=127.0.0.0/8",
            "--http=off",
            "--for=15m");

    final List<ChildProcess> processes = new ArrayList<>();
    Path directory;
    ObservedWeb web;
    ScenarioCommands commands;

    abstract List<Object> storageFlags();

    /** Starts the crawler and gives it the front page of every site. */
    abstract void startCrawl() throws Exception;

    ChildProcess start(Object... words) throws IOException {
        Object[] arguments =
                Stream.concat(Stream.of(words), CRAWL_FLAGS.stream()).toArray();
        ChildProcess process = new ChildProcess(directory, commands.arguments(arguments));
        processes.add(process);
        return process;
    }

    @BeforeAll
    void begin(@TempDir Path temporary) throws Exception {
        directory = temporary;
        web = new ObservedWeb(6, 7);
        commands = new ScenarioCommands(storageFlags());
        startCrawl();
    }

    @AfterEach
    void theCrawlerHasBeenPolite() {
        assertThat(web.server().log().politenessViolations(DELAY)).isEmpty();
    }

    @AfterAll
    void end() throws IOException {
        processes.forEach(ChildProcess::close);
        web.close();
        for (ChildProcess process : processes) {
            System.err.print(process.err());
        }
    }

    @Test
    @Order(1)
    void everyAllowedPageIsFetched() {
        web.awaitRequestsSince(0, web.pages());
    }

    @Test
    @Order(2)
    void changingPagesAreVisitedSeveralTimesAsOftenAsStaticOnes() {
        eventually()
                .untilAsserted(() ->
                        assertThat(meanVisits(web.changingPages())).isGreaterThan(3 * meanVisits(web.staticPages())));
    }

    private double meanVisits(List<WebPage> pages) {
        return pages.stream()
                .mapToInt(page -> web.requests(page).size())
                .average()
                .orElseThrow();
    }

    @Test
    @Order(3)
    void staticPagesAreRevisitedWithConditionalRequests() {
        List<WebPage> validated = web.staticPages().stream()
                .filter(page -> page.validator() != WebPage.Validator.NONE)
                .toList();
        eventually()
                .until(() ->
                        validated.stream().allMatch(page -> web.requests(page).size() > 1));

        assertThat(validated)
                .isNotEmpty()
                .allSatisfy(page -> assertThat(web.requests(page).stream().skip(1))
                        .allMatch(request -> request.conditional() && request.status() == 304));
    }

    @Test
    @Order(4)
    void eachChangeSeenGivesOneEvent() {
        Map<WebPage, List<RequestLog.Entry>> seen =
                web.pages().stream().collect(Collectors.toMap(page -> page, web::requests));

        eventually().pollInterval(Duration.ofSeconds(1)).untilAsserted(() -> {
            Map<String, List<ScenarioCommands.Event>> events = commands.events();
            seen.forEach((page, requests) -> {
                String url = web.server().url(page);
                assertThat(reported(requests, events.getOrDefault(url, List.of())))
                        .as(url)
                        .isEqualTo(expected(requests));
            });
        });
    }

    /** For each request, the kind of event that it calls for. */
    private static List<String> expected(List<RequestLog.Entry> requests) {
        List<String> kinds = new ArrayList<>(List.of("new"));
        for (int i = 1; i < requests.size(); i++) {
            kinds.add(requests.get(i).version().equals(requests.get(i - 1).version()) ? "" : "changed");
        }
        return kinds;
    }

    /** An event bears the time at which its request began, so it lies between that request's arrival and the last's. */
    private static List<String> reported(List<RequestLog.Entry> requests, List<ScenarioCommands.Event> events) {
        List<String> kinds = new ArrayList<>();
        for (int i = 0; i < requests.size(); i++) {
            long after = i == 0 ? 0 : requests.get(i - 1).timeMs();
            long until = requests.get(i).timeMs();
            kinds.add(events.stream()
                    .filter(event -> event.timeMs() > after && event.timeMs() <= until)
                    .map(ScenarioCommands.Event::kind)
                    .collect(Collectors.joining("+")));
        }
        return kinds;
    }

    @Test
    @Order(5)
    void theReadingCommandsShowWhatWasFetched() {
        WebPage unchanging = web.staticPages().get(0);
        String changing = web.server().url(web.changingPages().get(0));

        JsonNode status = commands.json("status", "--json").get(0);
        assertThat(status.path("sites").asInt()).isEqualTo(web.server().seeds().size());
        assertThat(status.path("pages").asInt())
                .isGreaterThanOrEqualTo(web.pages().size());
        assertThat(commands.json("sites", "--json")).hasSameSizeAs(web.server().seeds());
        assertThat(commands.run("cat", web.server().url(unchanging)))
                .isEqualTo(web.body(web.requests(unchanging).get(0)));
        assertThat(commands.run("history", changing)).contains("new", "changed");
        assertThat(commands.run("why", changing)).contains("Next visit");
        assertThat(commands.run("diff", changing)).containsPattern("(?m)^\\+\\w");
    }

    @Test
    @Order(6)
    void anOperatorCanFixAnIntervalPauseASiteAndHaveAPageFetched() throws IOException {
        // A site with a sitemap is left out, since its hints could bring the visit forward as well.
        WebPage page = web.staticPages().stream()
                .filter(candidate -> !web.hasSitemap(candidate.site()))
                .findFirst()
                .orElseThrow();
        String url = web.server().url(page);
        String host = web.server().host(page.site());
        Path seeds =
                Files.writeString(directory.resolve("seeds.jsonl"), "{\"url\": \"" + url + "\", \"interval\": \"1d\"}");
        commands.run("seed", "--seeds", seeds);
        eventually()
                .untilAsserted(
                        () -> assertThat(nextVisit(url)).isAfter(Instant.now().plus(Duration.ofHours(1))));
        commands.run("pause", host);
        eventually()
                .untilAsserted(() ->
                        assertThat(commands.run("sites", "--state", "paused")).contains(host));

        commands.run("refetch", url);
        long resumed = System.currentTimeMillis();
        commands.run("resume", host);

        web.awaitRequestsSince(resumed, List.of(page));
    }

    private Instant nextVisit(String url) {
        return Instant.parse(
                commands.json("why", url, "--json").get(0).path("next_visit").asText(Instant.EPOCH.toString()));
    }

    @Test
    @Order(99)
    void everyProcessStopsInGoodOrder() throws Exception {
        List<ChildProcess> running =
                processes.stream().filter(ChildProcess::isAlive).toList();
        for (ChildProcess process : running) {
            process.signal("TERM");
        }
        assertThat(running).isNotEmpty();
        for (ChildProcess process : running) {
            assertThat(process.awaitExit()).as(process.err()).isZero();
        }
        for (ChildProcess process : processes) {
            assertThat(process.err()).doesNotContain(" ERROR ", "\tat ", " failed: ");
        }
        assertThat(commands.json("status", "--json").get(0).path("state").asText())
                .isEqualTo("stopped");
    }
}
