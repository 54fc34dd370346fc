package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.session.CookieJar;
import dev.perennial.internal.fetcher.session.FormLogin;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.SiteCookies;
import dev.perennial.internal.proto.VisitStatus;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Visits a page of a site that has a form login: logs in first if there is no session, and once more if the page shows that it has ended. */
final class LoggedInPageJob extends FetchJob {
    /** Sites lock an account after a few wrong passwords. */
    private static final long WAIT_AFTER_REFUSAL_MS = Duration.ofMinutes(15).toMillis();

    private final FormLogin login;
    private final RobotsRules rules;
    private final CookieJar jar;
    private final int credentials;
    private final Supplier<FetchJob> newVisit;
    private FetchJob current;
    private boolean loggedIn;
    /** The current job has had a response. */
    private boolean answered;

    private long nowMs;

    LoggedInPageJob(FormLogin login, RobotsRules rules, CookieJar jar, int credentials, Supplier<FetchJob> newVisit) {
        super(login.url(), 0);
        this.login = login;
        this.rules = rules;
        this.jar = jar;
        this.credentials = credentials;
        this.newVisit = newVisit;
        current = newVisit.get();
    }

    /** May end the job before any request. */
    void begin(long now) {
        nowMs = now;
        Optional<SiteCookies.Login> last = jar.lastLogin(credentials);
        String failure = last.map(SiteCookies.Login::getFailure).orElse("");
        if (FormLogin.isLogout(current.url())) {
            fail(VisitStatus.VISIT_STATUS_HTTP_ERROR, "not requested, as it would end the session");
        } else if (!failure.isEmpty() && now - last.orElseThrow().getTimeMs() < WAIT_AFTER_REFUSAL_MS) {
            fail(VisitStatus.VISIT_STATUS_HTTP_ERROR, failure);
        } else if (last.isEmpty() || !failure.isEmpty()) {
            logIn(false);
        }
    }

    @Override
    WebUrl url() {
        return current.url();
    }

    @Override
    int maxBody() {
        return current.maxBody();
    }

    @Override
    HttpHeaders headers() {
        return current.headers();
    }

    @Override
    Optional<String> form() {
        return current.form();
    }

    @Override
    void answered(HttpExchange http, long now) {
        nowMs = now;
        answered = true;
        HttpResponse response = http.response();
        boolean visiting = !(current instanceof LoginJob) && !login.isLoginPage(url());
        boolean sentToLogin = visiting
                && RedirectTargets.isRedirect(response)
                && RedirectTargets.target(url(), response)
                        .filter(login::isLoginPage)
                        .isPresent();
        if (visiting
                && !loggedIn
                && (sentToLogin
                        || response.status() == 401
                        || response.status() == 403
                        || FormLogin.asksForPassword(response))) {
            logIn(true);
        } else if (sentToLogin) {
            fail(VisitStatus.VISIT_STATUS_HTTP_ERROR, "it redirects to the login page even after a login");
        } else {
            current.answered(http, now);
        }
    }

    @Override
    void failed(VisitStatus status, String detail, long beganMs, long now) {
        nowMs = now;
        current.failed(status, detail, beganMs, now);
    }

    @Override
    void handOver() {
        if (loggedIn && !answered) {
            fail(VisitStatus.VISIT_STATUS_TIMEOUT, "the login outlasts the lease");
        } else {
            current.handOver();
        }
    }

    private void logIn(boolean hadSession) {
        loggedIn = true;
        LoginJob job = new LoginJob(login, rules, hadSession, this::loginEnded);
        current = job;
        job.begin();
    }

    private void loginEnded(LoginJob.End end) {
        answered = false;
        current = newVisit.get();
        SiteCookies.Login.Builder attempt =
                SiteCookies.Login.newBuilder().setCredentials(credentials).setTimeMs(nowMs);
        if (end instanceof LoginJob.End.Interrupted interrupted) {
            fail(interrupted.status(), interrupted.detail());
        } else if (end instanceof LoginJob.End.Refused refused) {
            jar.add(attempt.setFailure(refused.detail()).build());
            fail(VisitStatus.VISIT_STATUS_HTTP_ERROR, refused.detail());
        } else {
            jar.add(attempt.build());
        }
    }

    private void fail(VisitStatus status, String detail) {
        current.failed(status, detail, nowMs, nowMs);
    }
}
