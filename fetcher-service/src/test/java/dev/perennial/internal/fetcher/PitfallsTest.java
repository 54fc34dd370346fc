package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_NETWORK_ERROR;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_NOT_MODIFIED;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_REDIRECT_LOOP;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_ROBOTS_DENIED;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_THROTTLED;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_TIMEOUT;
import static java.lang.System.currentTimeMillis;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Behaviour of real sites that has broken other crawlers, on real sockets. */
class PitfallsTest {
    private final ScriptedServer site = new ScriptedServer();
    private FetcherFixture fixture = new FetcherFixture(Settings.DEFAULTS);

    @AfterEach
    void stop() throws IOException {
        fixture.close();
        site.close();
    }

    @Test
    void robotsWithAByteOrderMarkForbidsTheSite() {
        site.on("/robots.txt", call -> call.respond(200, "\u00ef\u00bb\u00bfUser-agent: *\nDisallow: /"));
        FetcherFixture.Lease lease = fixture.run(TestTasks.pages(currentTimeMillis(), site.url("/"))
                .setRobots(0, robots().robots().getRules()));
        assertThat(lease.fetch().getStatus()).isEqualTo(VISIT_STATUS_ROBOTS_DENIED);
        assertThat(site.targets()).containsExactly("/robots.txt");
    }

    @Test
    void anEndlessRobotsFileIsReadToTheLimitAndApplied() {
        site.otherwise(call -> call.html("page")).on("/robots.txt", call -> {
            call.write("HTTP/1.1 200 OK\r\n\r\nUser-agent: *\n");
            for (int i = 0; ; i++) {
                call.write("Disallow: /*/" + i + "/" + "x".repeat(100) + "$\n");
            }
        });
        String forbidden = site.url("/a/4000/" + "x".repeat(100));
        FetcherFixture.Lease lease = fixture.run(TestTasks.pages(currentTimeMillis(), forbidden, site.url("/open"))
                .setRobots(0, robots().robots().getRules()));
        assertThat(lease.released().getPagesDone()).isEqualTo(2);
        assertThat(site.targets()).containsExactly("/robots.txt", "/open");
    }

    @ParameterizedTest
    @CsvSource({"404,true,false", "403,true,false", "500,false,false", "503,false,true", "429,false,true"})
    void onlySomeRobotsErrorsMeanThatThereIsNoFile(int status, boolean open, boolean trouble) {
        site.on("/robots.txt", call -> call.respond(status, "User-agent: *\nDisallow: /"));
        FetcherFixture.Lease lease = robots();
        assertThat(lease.robots().hasRules()).isEqualTo(open);
        assertThat(lease.robots().getRules().getRulesList()).isEmpty();
        assertThat(lease.robots().getUnreachable()).isEqualTo(open ? "" : "HTTP " + status);
        assertThat(lease.released().hasTrouble()).isEqualTo(trouble);
    }

    @Test
    void robotsRedirectsAreFollowedAcrossPortsButAnotherHostIsLeftToItsOwner() throws IOException {
        try (ScriptedServer second = new ScriptedServer()) {
            site.on("/robots.txt", call -> call.redirect("/r1")).on("/r1", call -> call.redirect(second.url("/r2")));
            second.on("/r2", call -> call.redirect(second.url("other.localhost", "/r3")))
                    .on("/r3", call -> call.respond(200, "User-agent: *\nDisallow: /private"));
            RobotsJob rest = robots().robots().getRedirect();
            assertThat(rest.getRedirects()).isEqualTo(3);
            assertThat(second.targets()).containsExactly("/r2");

            RobotsRules rules = fixture.run(TestTasks.robots(currentTimeMillis(), second.url("other.localhost", ""))
                            .setRobotsJobs(0, rest))
                    .robots()
                    .getRules();
            assertThat(rules.getOrigin()).isEqualTo(site.url(""));
            assertThat(rules.getRules(0).getPattern()).isEqualTo("/private");
        }
    }

    @ParameterizedTest
    @CsvSource({"/caf\u00c3\u00a9,/caf%C3%A9", "/caf\u00e9?q=\u00e9,/caf%E9?q=%E9", "/a b#top,/a%20b"})
    void locationBytesAreEscapedAsReceived(String location, String target) {
        site.on("/", call -> call.redirect(location)).on(target, call -> call.html("here"));
        assertThat(fixture.visit(site.url("/")).fetch().getFinalUrl()).isEqualTo(site.url(target));
        assertThat(site.targets()).containsExactly("/", target);
    }

    @Test
    void aCookieIsCarriedAlongTheChain() throws IOException {
        site.on("/a?check=1", call -> call.redirect("/a")).on("/a", call -> {
            if (call.header("Cookie").equals("seen=yes")) {
                call.html("welcome");
            } else {
                call.respond(302, "", "Set-Cookie: seen=yes; Path=/; HttpOnly", "Location: /a?check=1");
            }
        });
        FetcherFixture.Lease lease = fixture.visit(site.url("/a"));
        assertThat(lease.fetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
        assertThat(lease.response().payload().toStringUtf8()).isEqualTo("welcome");
        assertThat(lease.results().get(0).getExchangesCount()).isEqualTo(3);
    }

    @Test
    void aRealLoopEndsAtTheHopLimit() {
        site.on("/a", call -> call.redirect("/b")).on("/b", call -> call.redirect("/a"));
        Fetch fetch = fixture.visit(site.url("/a")).fetch();
        assertThat(fetch.getStatus()).isEqualTo(VISIT_STATUS_REDIRECT_LOOP);
        assertThat(fetch.getDetail()).isEqualTo("more than 10 redirects");
        assertThat(site.calls()).hasSize(11);
    }

    @Test
    void anUnknownContentCodingIsNoCoding() throws IOException {
        site.on("/", call -> call.respond(200, "<p>plain", "Content-Encoding: none"));
        assertThat(fixture.visit(site.url("/")).response().decoded().bytes().toStringUtf8())
                .isEqualTo("<p>plain");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "HTTP/1.1 200 OK\r\nX: ", "HTTP/1.1 200 OK\r\n\r\n"})
    void aDripFeedIsAbortedAtTheTimeout(String beginning) {
        fixture.close();
        fixture = new FetcherFixture(Settings.DEFAULTS.with(CrawlSettings.FETCH_TIMEOUT, "300ms"));
        site.otherwise(call -> {
            call.write(beginning);
            call.drip();
        });
        FetcherFixture.Lease lease = fixture.visit(site.url("/"), site.url("/next"));
        assertThat(lease.fetch().getStatus()).isEqualTo(VISIT_STATUS_TIMEOUT);
        assertThat(lease.released().hasTrouble()).isTrue();
        assertThat(robots().robots().getUnreachable()).startsWith("no complete response");
        FetcherFixture.until(() -> site.openConnections() == 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    429|Retry-After: 60|60000
                    503|Retry-After: Tue, 02 Jan 2024 03:06:05 GMT|120000
                    429|Retry-After: Tuesday, 02-Jan-24 03:04:35 GMT|30000
                    429|Retry-After: 99999999999999999999999|604800000
                    429|Retry-After: soon|0
                    429|X-Other: 1|0
                    """)
    void throttlingEndsTheLease(int status, String header, long waitMs) {
        site.otherwise(call -> call.respond(status, "slow down", header, "Date: Tue, 02 Jan 2024 03:04:05 GMT"));
        FetcherFixture.Lease lease = fixture.visit(site.url("/a"), site.url("/b"));
        assertThat(lease.fetch().getStatus()).isEqualTo(VISIT_STATUS_THROTTLED);
        assertThat(lease.released().getTrouble().getDetail()).isEqualTo("HTTP " + status);
        assertThat(lease.released().getTrouble().getRetryAfterMs()).isEqualTo(waitMs);
        assertThat(site.targets()).containsExactly("/a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    Last-Modified|If-Modified-Since|Tue, 02 Jan 2024 03:04:05 GMT
                    Last-Modified|If-Modified-Since|Tue Jan  2 03:04:05 2024
                    ETag|If-None-Match|W/"caf\u00c3\u00a9"
                    ETag|If-None-Match|unquoted
                    """)
    void validatorsGoBackExactlyAsReceived(String given, String asked, String value) {
        site.on("/", call -> call.respond(200, "page", given + ": " + value));
        FetchResult first = fixture.visit(site.url("/")).results().get(0);
        site.on("/", call -> call.write("HTTP/1.1 304 Not Modified\r\nContent-Length: 4\r\n\r\n"));
        FetcherFixture.Lease second = fixture.run(TestTasks.revisit(currentTimeMillis(), first));

        assertThat(site.calls().get(1).header(asked)).isEqualTo(value);
        assertThat(second.fetch().getStatus()).isEqualTo(VISIT_STATUS_NOT_MODIFIED);
        assertThat(second.fetch().getEtag() + second.fetch().getLastModified()).isEqualTo(value);
        assertThat(second.results().get(0).getExchanges(0).getCapture().getPayloadDigest())
                .isEqualTo(WarcRecords.digest(ByteString.copyFromUtf8("page")));
    }

    @Test
    void halfAPageIsNoVersion() {
        site.on("/", call -> {
            call.write("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nhalf");
            call.socket().close();
        });
        FetcherFixture.Lease lease = fixture.visit(site.url("/"));
        assertThat(lease.fetch().getStatus()).isEqualTo(VISIT_STATUS_NETWORK_ERROR);
        assertThat(lease.results().get(0).getExchangesList()).isEmpty();
    }

    @Test
    void aBodyWithoutALengthEndsWithTheConnection() throws IOException {
        site.on("/", call -> {
            call.write("HTTP/1.0 200 OK\n\n" + "x".repeat(300_000));
            call.socket().close();
        });
        assertThat(fixture.visit(site.url("/")).response().payload().size()).isEqualTo(300_000);
    }

    @Test
    void oneConnectionServesConsecutiveLeases() {
        site.otherwise(call -> call.html("page"));
        fixture.visit(site.url("/a"), site.url("/b"));
        fixture.visit(site.url("/c"));
        assertThat(site.calls().stream().map(ScriptedServer.Call::socket).distinct())
                .hasSize(1);
    }

    @Test
    void aStaleConnectionIsNoFailureAndKeepsTheDelay() {
        site.on("/a", call -> call.html("a")).on("/b", call -> {
            site.on("/b", again -> again.html("b"));
            call.socket().close();
        });
        FetcherFixture.Lease lease = fixture.run(TestTasks.pages(currentTimeMillis(), site.url("/a"), site.url("/b"))
                .setDelayMs(100));
        assertThat(lease.released().hasTrouble()).isFalse();
        assertThat(lease.results().get(1).getFetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
        List<ScriptedServer.Call> calls = site.calls("/b");
        assertThat(calls.get(1).nanos() - calls.get(0).nanos()).isGreaterThanOrEqualTo(100_000_000);
    }

    private FetcherFixture.Lease robots() {
        return fixture.run(TestTasks.robots(currentTimeMillis(), site.url("")));
    }
}
