package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.robots.RobotsMatcher;
import dev.perennial.internal.fetcher.session.FormLogin;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.VisitStatus;
import java.util.Optional;
import java.util.function.Consumer;

/** Logs in: gets the form, posts it and follows the redirects within the origin. Nothing of it is archived. */
final class LoginJob extends FetchJob {
    private static final int MAX_BODY = 1 << 20;
    private static final int MAX_FORM_CHARS = 16_000;

    /** How it ended. The detail of a failure is for people, and holds no secret. */
    sealed interface End {
        record LoggedIn() implements End {}

        record Refused(String detail) implements End {}
        /** The credentials were not judged. */
        record Interrupted(VisitStatus status, String detail) implements End {}
    }

    private final FormLogin login;
    private final RobotsRules rules;
    private final boolean hadSession;
    private final Consumer<End> done;
    private Optional<String> form = Optional.empty();
    private boolean posted;
    private int redirects;

    /** With a session that may still be good, a page without a form means that it is. */
    LoginJob(FormLogin login, RobotsRules rules, boolean hadSession, Consumer<End> done) {
        super(login.url(), MAX_BODY);
        this.login = login;
        this.rules = rules;
        this.hadSession = hadSession;
        this.done = done;
    }

    /** May end the job before any request. */
    void begin() {
        request(login.url());
    }

    @Override
    HttpHeaders headers() {
        return form.map(body -> HttpHeaders.of(
                        "Content-Type",
                        "application/x-www-form-urlencoded",
                        "Content-Length",
                        String.valueOf(body.length()),
                        "Origin",
                        url().origin(),
                        "Referer",
                        login.url().toString()))
                .orElse(HttpHeaders.NONE);
    }

    @Override
    Optional<String> form() {
        return form;
    }

    @Override
    void answered(HttpExchange http, long now) {
        HttpResponse response = http.response();
        int status = response.status();
        posted |= form.isPresent();
        form = form.filter(again -> status == 307 || status == 308);
        if (RedirectTargets.isRedirect(response)) {
            follow(RedirectTargets.target(url(), response));
        } else if (status == 429 || status >= 500) {
            failed(VisitStatus.VISIT_STATUS_HTTP_ERROR, "HTTP " + status, now, now);
        } else if (!posted) {
            post(response);
        } else if (FormLogin.asksForPassword(response) || (status >= 400 && redirects == 0)) {
            refuse("the name or password was not accepted (HTTP " + status + ")");
        } else {
            done.accept(new End.LoggedIn());
        }
    }

    @Override
    void failed(VisitStatus status, String detail, long beganMs, long now) {
        done.accept(new End.Interrupted(status, describe(detail)));
    }

    @Override
    void handOver() {
        failed(VisitStatus.VISIT_STATUS_TIMEOUT, "it outlasts the lease", 0, 0);
    }

    private void post(HttpResponse response) {
        Optional<FormLogin.Submission> submission =
                login.fillIn(url(), response).filter(filled -> filled.body().length() <= MAX_FORM_CHARS);
        if (submission.isPresent()) {
            form = Optional.of(submission.get().body());
            redirects = 0;
            request(submission.get().action());
        } else if (hadSession && response.status() / 100 == 2) {
            done.accept(new End.LoggedIn());
        } else {
            refuse("the page has no form with one password field (HTTP " + response.status() + ")");
        }
    }

    private void follow(Optional<WebUrl> target) {
        if (posted
                && form.isEmpty()
                && target.filter(next -> refusalOf(next).isEmpty()).isEmpty()) {
            // Where a login leads need not be seen.
            done.accept(new End.LoggedIn());
        } else if (target.isEmpty() || ++redirects > CrawlSettings.MAX_REDIRECTS) {
            refuse("its redirects lead nowhere");
        } else {
            request(target.get());
        }
    }

    private void request(WebUrl next) {
        refusalOf(next).ifPresentOrElse(this::refuse, () -> moveTo(next));
    }

    private Optional<String> refusalOf(WebUrl next) {
        if (!next.origin().equals(login.url().origin())) {
            return Optional.of(
                    "it leads to " + next.origin() + ", and a password goes only to the origin that it was given for");
        }
        return RobotsMatcher.allows(rules, next) ? Optional.empty() : Optional.of("robots.txt forbids " + next.path());
    }

    private void refuse(String why) {
        done.accept(new End.Refused(describe(why)));
    }

    private String describe(String why) {
        return "the login at " + login.url() + " failed: " + why;
    }
}
