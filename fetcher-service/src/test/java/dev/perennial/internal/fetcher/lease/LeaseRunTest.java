package dev.perennial.internal.fetcher.lease;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_HTTP_ERROR;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_IDENTICAL;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_NOT_MODIFIED;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_REDIRECT;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_REDIRECT_LOOP;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.FetcherCollectionConfig;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.TestTasks;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.SiteReleased;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Leases in virtual time, in which every request takes 10 ms. */
class LeaseRunTest {
    private static final String SITE = "http://a.test";
    private static final long START = 1_700_000_000_000L;

    private record Sent(FetchRequest request, long atMs) {}

    private final List<Sent> sent = new ArrayList<>();
    private final List<FetchResult> results = new ArrayList<>();
    private Settings settings = Settings.DEFAULTS;

    @Property(tries = 300, seed = "1")
    void isPoliteWhateverTheSiteDoes(@ForAll long seed, @ForAll @IntRange(max = 30_000) int delayMs) {
        RandomGenerator random = new SplittableRandom(seed);
        List<FetchReply> replies = List.of(
                page("x"),
                answer(404),
                answer(429),
                redirect("/next"),
                redirect("/next"),
                redirect("/private/a"),
                redirect("//b.test/"),
                new FetchReply.Stale(),
                new FetchReply.TimedOut(),
                new FetchReply.Failed("reset"));
        FetchTask.Builder task = forbidPrivate(
                        TestTasks.pages(START, SITE + "/a", SITE + "/private/b", SITE + "/c", SITE + "/d"))
                .setDelayMs(delayMs);
        SiteReleased released = run(task, path -> replies.get(random.nextInt(replies.size())));

        for (int i = 0; i < sent.size(); i++) {
            Sent each = sent.get(i);
            assertThat(each.request().url().toString()).startsWith(SITE).doesNotContain("/private");
            boolean firstHop = !each.request().url().path().equals("/next");
            assertThat(each.atMs()).isLessThanOrEqualTo(firstHop ? task.getStartByMs() : task.getDeadlineMs());
            assertThat(each.atMs())
                    .isGreaterThanOrEqualTo(i == 0 ? START : sent.get(i - 1).atMs() + 10 + delayMs);
        }
        assertThat(released.getRequests()).isEqualTo(sent.size());
        assertThat(released.getFinishedMs())
                .isGreaterThanOrEqualTo(sent.get(sent.size() - 1).atMs() + 10);
        assertThat(results)
                .extracting(FetchResult::getPage)
                .isEqualTo(task.getPagesList().subList(0, released.getPagesDone()));
    }

    @Test
    void aLateTaskIsReleasedUntouched() {
        SiteReleased released = run(TestTasks.pages(START - 60_001, SITE + "/"), path -> page("x"));
        assertThat(sent).isEmpty();
        assertThat(released.getFinishedMs()).isZero();
    }

    @Test
    void nothingIsRequestedWithoutRulesOrOnAnotherHost() {
        assertThat(run(TestTasks.pages(START, SITE + "/").clearRobots(), path -> page("x"))
                        .hasTrouble())
                .isTrue();
        assertThat(sent).isEmpty();
        assertThat(run(TestTasks.pages(START, SITE + "/").setHost("b.test"), path -> page("x"))
                        .hasTrouble())
                .isTrue();
        assertThat(sent).isEmpty();
    }

    @Test
    void anUnchangedBodyDoesNotCrossTheBus() {
        String body = new SplittableRandom(1).longs(2000).boxed().toList().toString();
        visit(path -> page(body));
        run(TestTasks.revisit(START, results.get(0)), path -> page(body));
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_IDENTICAL);
        assertThat(results.get(0).getSerializedSize()).isLessThan(1000);
    }

    @Test
    void validatorsGoOnlyToTheUrlThatGaveThem() {
        visit(path -> path.equals("/") ? redirect("/v1") : answer(200, "ETag", "1"));
        FetchTask.Builder revisit = TestTasks.revisit(START, results.get(0));

        run(revisit, path -> path.equals("/") ? redirect("/v1") : answer(304));
        assertThat(headers("If-None-Match")).containsExactly("", "1");
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_NOT_MODIFIED);

        run(revisit, path -> path.equals("/") ? redirect("/v2") : answer(200, "ETag", "1"));
        assertThat(headers("If-None-Match")).containsExactly("", "");
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
    }

    @Test
    void withoutAStoredVersionA304IsAnError() {
        FetchTask.Builder task = TestTasks.pages(START, SITE + "/");
        task.getPagesBuilder(0).setEtag("1");
        run(task, path -> answer(304));
        assertThat(headers("If-None-Match")).containsExactly("");
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_HTTP_ERROR);
    }

    @Test
    void aTargetIsCanonicalisedUnlessTheServerInsists() {
        visit(path -> switch (path) {
            case "/" -> redirect("/p?utm_source=x");
            case "/p" -> redirect("/p;jsessionid=1");
            default -> page("x");
        });
        assertThat(sent)
                .extracting(each -> each.request().url().pathAndQuery())
                .containsExactly("/", "/p", "/p;jsessionid=1");

        run(
                TestTasks.revisit(START, results.get(0)),
                path -> path.contains(";") ? page("x") : redirect("/p;jsessionid=2"));
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_IDENTICAL);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"https://a.test/", "http://a.test:81/", "http://b.test/", SITE + "/private/a", SITE + "/logout"})
    void someTargetsAreReportedAndNotFollowed(String target) {
        settings = settings.with(ScopeSettings.EXCLUDE, "logout");
        run(forbidPrivate(TestTasks.pages(START, SITE + "/")), path -> redirect(target));
        assertThat(sent).hasSize(1);
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_REDIRECT);
        assertThat(fetch().getRedirectUrl()).isEqualTo(target);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ftp://a.test/", "http://"})
    void aRedirectToNowhereIsAnError(String location) {
        visit(path -> redirect(location));
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_HTTP_ERROR);
    }

    @Test
    void aChainThatOutlastsTheLeaseIsNotStarved() {
        Function<String, FetchReply> endless = path -> path.equals("/ok") ? page("x") : redirect(path + "x");
        SiteReleased behindAnother =
                run(TestTasks.pages(START, SITE + "/ok", SITE + "/a").setDelayMs(50_000), endless);
        assertThat(behindAnother.getPagesDone()).isEqualTo(1);

        run(TestTasks.pages(START, SITE + "/a").setDelayMs(50_000), endless);
        assertThat(fetch().getRedirectUrl()).isEqualTo(SITE + "/axxx");

        run(TestTasks.pages(START, SITE + "/a").setDelayMs(50_000), path -> redirect("/a"));
        assertThat(fetch().getStatus()).isEqualTo(VISIT_STATUS_REDIRECT_LOOP);

        RobotsResult robots =
                run(TestTasks.robots(START, SITE).setDelayMs(50_000), endless).getRobots(0);
        assertThat(robots.getRedirect().getUrl()).isEqualTo(SITE + "/robots.txtxxx");
    }

    @Test
    void robotsPastTheHopLimitIsNoFile() {
        RobotsResult robots =
                run(TestTasks.robots(START, SITE), path -> redirect("/again")).getRobots(0);
        assertThat(sent).hasSize(11);
        assertThat(robots.getRules().getOrigin()).isEqualTo(SITE);
        assertThat(robots.getRules().getRulesList()).isEmpty();
    }

    @Test
    void cookiesKeepToTheirPathSchemeAndLife() {
        run(TestTasks.pages(START, SITE + "/", SITE + "/other"), path -> switch (path) {
            case "/" ->
                answer(
                        302,
                        "Location",
                        "/x/1",
                        "Set-Cookie",
                        "a=1",
                        "Set-Cookie",
                        "b=2; path=/x",
                        "Set-Cookie",
                        "c=3; Secure",
                        "Set-Cookie",
                        "d=4");
            case "/x/1" ->
                answer(302, "Location", "/xy", "Set-Cookie", "a=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT");
            default -> page("x");
        });
        assertThat(headers("Cookie")).containsExactly("", "a=1; d=4; b=2", "d=4", "d=4");
    }

    private void visit(Function<String, FetchReply> site) {
        run(TestTasks.pages(START, SITE + "/"), site);
    }

    private SiteReleased run(FetchTask.Builder task, Function<String, FetchReply> site) {
        sent.clear();
        results.clear();
        LeaseRun run = new LeaseRun(
                task.build(),
                FetcherCollectionConfig.from(settings).requestRules(FetcherConfig.from(settings)),
                null,
                new SplittableRandom(1));
        for (long now = START; ; ) {
            LeaseStep step = run.next(now);
            if (step instanceof LeaseStep.Wait wait) {
                now = wait.untilMs();
            } else if (step instanceof LeaseStep.Send send) {
                FetchReply reply = site.apply(send.request().url().pathAndQuery());
                sent.add(new Sent(send.request(), now));
                now += 10;
                run.replied(reply, now);
            } else if (step instanceof LeaseStep.Report report) {
                results.add(report.result());
            } else {
                return ((LeaseStep.Release) step).released();
            }
        }
    }

    private Fetch fetch() {
        return results.get(0).getFetch();
    }

    private List<String> headers(String name) {
        return sent.stream()
                .map(Sent::request)
                .map(request -> request.headers()
                        .first(name)
                        .orElse(request.secretHeaders().first(name).orElse("")))
                .toList();
    }

    private static FetchTask.Builder forbidPrivate(FetchTask.Builder task) {
        task.getRobotsBuilder(0).addRulesBuilder().setPattern("/private");
        return task;
    }

    private static FetchReply page(String body) {
        return new FetchReply.Answered(HttpResponse.of(200, HttpHeaders.NONE, ByteString.copyFromUtf8(body)), "");
    }

    private static FetchReply redirect(String location) {
        return answer(302, "Location", location);
    }

    private static FetchReply answer(int status, String... headers) {
        return new FetchReply.Answered(HttpResponse.of(status, HttpHeaders.of(headers), ByteString.EMPTY), "");
    }
}
