package dev.perennial.internal.fetcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.FetcherFixture.Lease;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.SiteCookies;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each lease goes to a new fetcher, so that only what the scheduler would keep can carry a session. */
class SessionsTest {
    private static final String PASSWORD = "p&ss wörd:1";
    private static final String FORM = """
            <form action=/search><input name=q></form>
            <form method=post action=session><input type=hidden name=token value=t1><input name=who><input type=password name=secret>
            <input type=checkbox name=public><button name=do value=in>In</button><button name=do value=help>Help</button></form>""";

    @TempDir
    Path directory;

    private final ScriptedServer server = new ScriptedServer();
    private final List<String> posted = new CopyOnWriteArrayList<>();
    private final AtomicInteger session = new AtomicInteger();
    private SiteCookies cookies = SiteCookies.getDefaultInstance();

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    @Test
    void cookiesSurviveAChangeOfFetcherWithinBounds() {
        server.on(
                "/a",
                call -> call.respond(
                        200,
                        "a",
                        "Set-Cookie: seen=1",
                        "Set-Cookie: deep=2; Path=/deep",
                        "Set-Cookie: tls=3; Secure",
                        "Set-Cookie: old=4; Max-Age=0"));
        server.on(
                "/many",
                call -> call.respond(
                        200,
                        "m",
                        IntStream.range(0, 80)
                                .mapToObj(i -> "Set-Cookie: c" + i + "=" + "x".repeat(900))
                                .toArray(String[]::new)));
        visit(Settings.DEFAULTS, "/a");
        visit(Settings.DEFAULTS, "/b", "/deep/c", "/many");
        assertThat(server.calls())
                .extracting(call -> call.header("Cookie"))
                .containsExactly("", "seen=1", "seen=1; deep=2", "seen=1");
        assertThat(cookies.getSerializedSize()).isBetween(10_000, 17_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"redirect", "403", "form"})
    void aFormLoginIsRepeatedWhenTheSessionEndsAndLeavesNoTrace(String whenLoggedOut) throws IOException {
        serveMembersArea(whenLoggedOut);
        Settings settings = login(PASSWORD);
        List<Lease> leases = new ArrayList<>(List.of(visit(settings, "/a", "/b"), visit(settings, "/c")));
        assertThat(posted).containsExactly("token=t1&who=ann&secret=" + PASSWORD + "&do=in");
        session.incrementAndGet();
        leases.add(visit(settings, "/d"));
        assertThat(posted).hasSize(2);
        for (FetchResult result :
                leases.stream().flatMap(lease -> lease.results().stream()).toList()) {
            assertThat(result.getExchangesList()).hasSize(1);
            assertThat(archived(result)).contains("For members").doesNotContain("sid", "ann", "secret");
        }
    }

    @Test
    void aCollectionWithoutTheLoginDoesNotUseItsSession() {
        serveMembersArea("403");
        visit(login(PASSWORD), "/a");
        assertThat(visit(Settings.DEFAULTS, "/a").fetch().getHttpStatus()).isEqualTo(403);
    }

    @Test
    void aWrongPasswordIsTriedOnceAndNamedAsTheCause() {
        serveMembersArea("redirect");
        List<FetchResult> results =
                new ArrayList<>(visit(login("wrong"), "/a", "/b").results());
        results.addAll(visit(login("wrong"), "/c").results());
        assertThat(posted).hasSize(1);
        assertThat(results)
                .hasSize(3)
                .allSatisfy(result -> assertThat(result.getFetch().getDetail())
                        .contains("/login failed", "not accepted")
                        .doesNotContain("wrong"));
        assertThat(visit(login(PASSWORD), "/c").fetch().getStatus()).isEqualTo(VisitStatus.VISIT_STATUS_CONTENT);
    }

    @Test
    void aPasswordIsNotPostedToAnotherOriginAndLogoutIsNotRequested() throws IOException {
        try (ScriptedServer other = new ScriptedServer()) {
            server.on("/login", call -> call.html(FORM.replace("action=session", "action=" + other.url("/session"))));
            Lease lease = visit(login(PASSWORD), "/user/logout", "/a");
            assertThat(lease.results().get(0).getFetch().getDetail()).contains("would end the session");
            assertThat(lease.results().get(1).getFetch().getDetail()).contains("only to the origin");
            assertThat(other.calls()).isEmpty();
            assertThat(server.targets()).containsExactly("/login");
        }
    }

    @Test
    void basicAuthenticationGoesOnlyToItsSite() throws IOException {
        server.on("/a", call -> call.html("a"));
        Lease lease = visit(
                Settings.DEFAULTS.with(
                        FetcherSettings.BASIC_AUTH, server.url("") + " Aladdin:open sesame", "other.test bob:x"),
                "/a");
        visit(Settings.DEFAULTS.with(FetcherSettings.BASIC_AUTH, "http://127.0.0.1:1 Aladdin:open sesame"), "/a");
        assertThat(server.calls())
                .extracting(call -> call.header("Authorization"))
                .containsExactly("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==", "");
        assertThat(archived(lease.results().get(0))).doesNotContain("Basic");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# Netscape HTTP Cookie File\r\n\r\n#HttpOnly_127.0.0.1\tFALSE\t/\tFALSE\t0\tsid\tabc\r\n.other.test\tTRUE\t/\tFALSE\t0\tx\t1\r\n127.0.0.1\tFALSE\t/\tFALSE\t5\told\t1",
                "\uFEFF[{\"domain\":\"127.0.0.1\",\"name\":\"sid\",\"value\":\"abc\",\"expirationDate\":9999999999.5},{\"domain\":\"a.test\",\"name\":\"x\",\"value\":\"1\"}]",
                "{\"cookies\":[{\"domain\":\"127.0.0.1\",\"path\":\"/\",\"name\":\"sid\",\"value\":\"abc\",\"expires\":-1}]}"
            })
    void aBrowsersCookiesAreSentUntilTheSiteReplacesThem(String export) throws IOException {
        server.on("/a", call -> call.respond(200, "a", "Set-Cookie: sid=def"));
        Settings settings = Settings.DEFAULTS.with(
                FetcherSettings.COOKIES,
                Files.writeString(directory.resolve("cookies"), export).toString());
        Lease lease = visit(settings, "/a");
        visit(settings, "/b");
        assertThat(server.calls()).extracting(call -> call.header("Cookie")).containsExactly("sid=abc", "sid=def");
        assertThat(archived(lease.results().get(0))).doesNotContain("sid");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sid=hunter2         | line 1 is not
            [{"name": hunter2}] | not valid JSON
            [{"value":"hunter2"}] | cookie 1 has no name
            []                  | no cookie
            """)
    void aBadExportIsRefusedWithoutQuotingIt(String export, String cause) throws IOException {
        Settings settings = Settings.DEFAULTS.with(
                FetcherSettings.COOKIES,
                Files.writeString(directory.resolve("cookies"), export).toString());
        assertThatThrownBy(() -> FetcherConfig.from(settings))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("--cookies", cause)
                .hasMessageNotContaining("hunter2");
    }

    private Settings login(String password) {
        return Settings.DEFAULTS.with(FetcherSettings.LOGIN, server.url("/login") + " ann:" + password);
    }

    private void serveMembersArea(String whenLoggedOut) {
        server.on(
                "/login",
                call -> call.respond(200, FORM, "Content-Type: text/html; charset=utf-8", "Set-Cookie: csrf=t1"));
        server.on("/session", call -> {
            posted.add(URLDecoder.decode(call.body(), UTF_8));
            if (call.method().equals("POST")
                    && call.header("Cookie").contains("csrf=t1")
                    && posted.get(posted.size() - 1).contains(PASSWORD)) {
                call.respond(303, "", "Location: /", "Set-Cookie: sid=s" + session.incrementAndGet());
            } else {
                call.html("Try again" + FORM);
            }
        });
        server.otherwise(call -> {
            if (call.header("Cookie").contains("sid=s" + session.get())) {
                call.respond(200, "For members", "Set-Cookie: sid=s" + session.get());
            } else if (whenLoggedOut.equals("redirect")) {
                call.redirect("/login?next=" + call.target());
            } else {
                call.respond(
                        whenLoggedOut.equals("403") ? 403 : 200,
                        whenLoggedOut.equals("403") ? "No" : FORM,
                        "Content-Type: text/html");
            }
        });
    }

    private Lease visit(Settings settings, String... paths) {
        try (FetcherFixture fetcher = new FetcherFixture(settings)) {
            Lease lease = fetcher.run(TestTasks.pages(
                            System.currentTimeMillis(),
                            Stream.of(paths).map(server::url).toArray(String[]::new))
                    .setCookies(cookies));
            cookies = lease.released().hasCookies() ? lease.released().getCookies() : cookies;
            return lease;
        }
    }

    private static String archived(FetchResult result) throws IOException {
        Exchange exchange = result.getExchanges(0);
        try (InputStream records = new GZIPInputStream(
                exchange.getResponseMember().concat(exchange.getRequestMember()).newInput())) {
            return new String(records.readAllBytes(), ISO_8859_1).replaceAll("(?m)^WARC-.*$", "");
        }
    }
}
