package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import dev.perennial.internal.testkit.ScriptedServer.Call;
import dev.perennial.internal.testkit.ScriptedServer.Script;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pitfalls that take several services to get right. One embedded crawl meets them all, each on a host of its own. */
class OddSitesTest {
    private static final Perennial CRAWL = new Perennial();
    private static final Map<String, ScriptedServer> SITES = new ConcurrentHashMap<>();

    @TempDir
    private static Path data;

    private static CompletableFuture<Perennial.Result> running;

    @BeforeAll
    static void startCrawl() {
        site("rules").on("/robots.txt", call -> call.respond(200, "User-agent: *\nDisallow: /private"));
        site("borrower")
                .on("/robots.txt", call -> call.redirect("/r1"))
                .on("/r1", call -> call.redirect("/r2"))
                .on("/r2", call -> call.redirect(url("rules", "/robots.txt")))
                .on("/", links("/private", "/public"))
                .on("/public", links());
        site("recovering")
                .on("/robots.txt", inTurn(status(503), status(429), status(404)))
                .on("/", links());
        site("busy")
                .on("/", links("/a", "/b"))
                .on("/a", inTurn(call -> call.respond(429, "busy", "Retry-After: 4"), links()))
                .on("/b", links());
        site("tightening").on("/", links("/a", "/b")).on("/a", links()).on("/b", links());
        site("vanishing").on("/", inTurn(links(), status(404), status(410)));
        site("settling").on("/", inTurn(version("A"), version("B"), status(304)));
        site("trap")
                .on("/robots.txt", status(404))
                .on("/", links("/x/", "/1"))
                .on("/1", links("/2"))
                .on("/2", links())
                .otherwise(links("a/b/"));
        site("sessions")
                .on("/robots.txt", status(404))
                .otherwise(call ->
                        links("/p;jsessionid=A" + call.nanos() + ".node_2?id=5").run(call));
        site("dripping").on("/", call -> {
            call.write("HTTP/1.1 200 OK\r\n\r\n");
            call.drip();
        });
        site("intruder").on("/", links());

        List<Object> arguments = new ArrayList<>(List.of("crawl", "--data", data, "--http", "off", "--delay", "20ms"));
        arguments.addAll(List.of("--min-interval", "300ms", "--max-interval", "1s", "--robots-ttl", "3s"));
        arguments.addAll(List.of("--fetch-timeout", "10m"));
        Stream.of(
                        "rules",
                        "borrower",
                        "recovering",
                        "busy",
                        "tightening",
                        "vanishing",
                        "settling",
                        "trap",
                        "sessions",
                        "dripping")
                .forEach(name -> arguments.add(url(name, "/")));
        running = CRAWL.start(arguments.toArray());
        until(() -> !site("dripping").calls("/").isEmpty());
    }

    @AfterAll
    static void stopCrawl() throws IOException {
        for (ScriptedServer site : SITES.values()) {
            site.close();
        }
        CRAWL.stop();
        assertThat(running.join().status()).as(CRAWL.err()).isZero();
    }

    @Test
    void rulesFoundOnAnotherHostApplyToTheFirst() {
        until(() -> site("borrower").calls("/public").size() >= 2);
        assertThat(site("borrower").calls("/private")).isEmpty();
    }

    @Test
    void pagesWaitForRobotsToRecover() {
        until(() -> !site("recovering").calls("/").isEmpty());
        assertThat(site("recovering").targets()).startsWith("/robots.txt", "/robots.txt", "/robots.txt");
    }

    @Test
    void retryAfterPausesTheWholeHostAndItsBodyIsNoVersion() {
        until(() -> !kinds("busy", "/a").isEmpty() && !kinds("busy", "/b").isEmpty());
        List<Call> calls = site("busy").calls();
        int throttled = site("busy").targets().indexOf("/a");
        assertThat(Duration.ofNanos(
                        calls.get(throttled + 1).nanos() - calls.get(throttled).nanos()))
                .isGreaterThanOrEqualTo(Duration.ofSeconds(4));
        assertThat(kinds("busy", "/a")).containsExactly("new");
    }

    @Test
    void newRulesReachPagesThatAreAlreadyScheduled() {
        ScriptedServer site = site("tightening");
        until(() -> site.calls("/a").size() >= 2);
        AtomicInteger callsBefore = new AtomicInteger(Integer.MAX_VALUE);
        site.on("/robots.txt", call -> {
            callsBefore.accumulateAndGet(site.calls().size(), Math::min);
            call.respond(200, "User-agent: *\nDisallow: /a");
        });
        until(() -> site.targets().stream()
                        .skip(callsBefore.get())
                        .filter("/b"::equals)
                        .count()
                >= 3);
        assertThat(site.targets().stream().skip(callsBefore.get())).doesNotContain("/a");
    }

    @Test
    void aSeedThatRedirectsBringsItsTargetIntoScope(@TempDir Path other) {
        site("old").on("/", call -> call.redirect(url("new", "/")));
        site("new").on("/", links("/deeper")).on("/deeper", links());
        // A crawl of its own, because the target is not the operator's seed and so needs --allow-net.
        Perennial.Result once = Perennial.run(
                "crawl",
                url("old", "/"),
                "--once",
                "--data",
                other,
                "--http",
                "off",
                "--delay",
                "0",
                "--allow-net",
                "127.0.0.1/32");
        assertThat(once.status()).as(once.err()).isZero();
        assertThat(site("new").targets()).containsExactly("/robots.txt", "/", "/deeper");
    }

    @Test
    void aPageIsGoneOnlyOnce() {
        until(() -> site("vanishing").calls("/").size() >= 5);
        assertThat(kinds("vanishing", "/")).containsExactly("new", "gone");
    }

    @Test
    void oneChangeFollowedBy304sCountsOnce() {
        until(() -> site("settling").calls("/").size() >= 6);
        assertThat(kinds("settling", "/")).containsExactly("new", "changed");
        assertThat(site("settling").calls("/").get(5).header("If-None-Match")).isEqualTo("\"B\"");
    }

    @Test
    void aTrapIsLeftAndTheRestOfItsSiteCrawled() {
        until(() -> site("trap").calls("/2").size() >= 4);
        assertThat(site("trap").targets()).contains("/x/a/b/").noneMatch(path -> path.contains("a/b/".repeat(5)));
    }

    @Test
    void sessionIdsMakeNoNewPages() {
        until(() -> site("sessions").calls("/p?id=5").size() >= 2);
        assertThat(site("sessions").targets()).containsOnly("/robots.txt", "/", "/p?id=5");
    }

    @Test
    void aDrippingHostHoldsUpNoOther() {
        int before = site("settling").calls().size();
        until(() -> site("settling").calls().size() >= before + 2);
        assertThat(site("dripping").calls("/"))
                .singleElement()
                .matches(call -> !call.socket().isClosed());
    }

    @Test
    void aSeedFromTheTopicDoesNotOpenLoopback() {
        assertThat(Perennial.run("seed", "--data", data, url("intruder", "/")).status())
                .isZero();
        until(() ->
                Perennial.run("why", "--data", data, url("intruder", "/")).out().contains("--allow-net"));
        assertThat(site("intruder").calls()).isEmpty();
    }

    private static ScriptedServer site(String name) {
        return SITES.computeIfAbsent(name, unused -> new ScriptedServer());
    }

    private static String url(String name, String path) {
        return site(name).url(name + ".localhost", path);
    }

    /** The kinds of a page's change events, in order. */
    private static List<String> kinds(String name, String path) {
        Pattern kind = Pattern.compile("\"kind\":\"(\\w+)\"");
        return Perennial.run("changes", "--data", data)
                .out()
                .lines()
                .filter(line -> line.contains("\"url\":\"" + url(name, path) + "\""))
                .flatMap(line -> kind.matcher(line).results())
                .map(found -> found.group(1))
                .toList();
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(90))
                .failFast(() -> running.isDone())
                .pollInterval(Duration.ofMillis(200))
                .until(condition);
    }

    private static Script links(String... targets) {
        return call -> call.html("<p>A page."
                + Stream.of(targets)
                        .map(target -> "<a href=\"" + target + "\">on</a>")
                        .collect(Collectors.joining()));
    }

    private static Script version(String name) {
        return call ->
                call.respond(200, "<p>This is version " + name, "Content-Type: text/html", "ETag: \"" + name + "\"");
    }

    private static Script status(int status) {
        return call -> call.respond(status, "");
    }

    /** Runs each script once, and the last from then on. */
    private static Script inTurn(Script... scripts) {
        AtomicInteger calls = new AtomicInteger();
        return call -> scripts[Math.min(calls.getAndIncrement(), scripts.length - 1)].run(call);
    }
}
