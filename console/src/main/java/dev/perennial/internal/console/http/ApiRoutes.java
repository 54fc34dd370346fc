package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.capture.CaptureQueries;
import dev.perennial.internal.admin.control.CrawlControl;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.page.PageQueries;
import dev.perennial.internal.admin.page.VersionDiff;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.page.VersionText;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.site.SiteView;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.core.settings.ValueParsers;
import io.vertx.core.http.HttpMethod;
import java.time.Instant;
import java.util.Optional;

/** The routes of the API, as openapi.yaml describes them. */
record ApiRoutes(CrawlAdmin crawl, RateHistory history) {
    private static final int MAX_DIFF_ROWS = 2_000;

    void addTo(ConsoleRoutes routes) {
        addReads(routes.requiring(AccessRole.READER).allowingCollectionTokens());
        routes.requiring(AccessRole.READER).get("status/history", call -> history.read());
        addCaptures(routes.requiring(AccessRole.READER));
        addActions(routes.requiring(AccessRole.EDITOR));
        routes.requiring(AccessRole.ADMIN)
                .allowingCollectionTokens()
                .action(
                        HttpMethod.PUT,
                        "budget",
                        call -> call.within(crawl).control().setBudget(call.author(), call.field("budget")));
    }

    private void addReads(BlockingRouter routes) {
        routes.get("status", call -> call.within(crawl).status().read());
        routes.get("sites", this::sites);
        routes.get("sites/:host", call -> call.within(crawl).sites().get(call.required("host")));
        routes.get("sites/:host/pages", this::pages);
        routes.get("page", call -> call.within(crawl).pages().explain(call.required("url")));
        routes.get("page/visits", call -> visits(call, true));
        routes.get("page/versions", call -> visits(call, false));
        routes.get("page/diff", this::diff);
        routes.get("page/text", this::text);
        routes.serve(BlockingRouter.API + "page/content", this::content);
        routes.get("changes", this::changes);
        routes.get(
                "changes/latest",
                call -> call.within(crawl).changes().latest(changeFilter(call, Optional.empty()), call.limit()));
    }

    private void addCaptures(BlockingRouter routes) {
        CaptureQueries captures = crawl.captures();
        routes.get("captures", call -> captures.list(call.optional("cursor"), call.limit()));
        routes.get("captures/:id", call -> captures.get(call.required("id")));
        routes.get(
                "captures/:id/tree",
                call -> captures.tree(
                        call.required("id"),
                        call.optional("from", ValueParsers.integer(0, Integer.MAX_VALUE))
                                .orElse(0),
                        call.limit()));
        routes.serve(BlockingRouter.API + "captures/:id/tree.graphml", call -> {
            byte[] graph = captures.graphMl(call.required("id"));
            call.response().putHeader("Content-Disposition", "attachment");
            call.reply("application/graphml+xml", graph);
        });
    }

    private void addActions(BlockingRouter routes) {
        CrawlControl control = crawl.control();
        HttpMethod post = HttpMethod.POST;
        BlockingRouter confined = routes.allowingCollectionTokens();
        confined.action(post, "seeds", call -> call.within(crawl).control().seed(call.author(), call.items("seeds")));
        confined.action(
                post, "page/refetch", call -> call.within(crawl).control().refetch(call.author(), call.field("url")));
        routes.action(
                post, "page/reweigh", call -> control.reweigh(call.author(), call.field("url"), call.field("weight")));
        routes.action(
                post,
                "page/noise",
                call -> control.markNoise(
                        call.author(),
                        call.field("url"),
                        call.optionalField("at").map(crawl::parseTime)));
        routes.action(post, "page/noise/forget", call -> control.forgetNoise(call.author(), call.field("url")));
        routes.action(post, "page/remove", call -> control.removePage(call.author(), call.field("url")));
        routes.action(post, "page/overrule", call -> control.overrulePage(call.author(), call.field("url")));
        routes.action(
                post,
                "sites/:host/overrule",
                call -> control.overruleSite(call.author(), call.required("host"), call.optional("rule")));
        routes.action(post, "sites/:host/pause", call -> control.pause(call.author(), call.required("host")));
        routes.action(post, "sites/:host/resume", call -> control.resume(call.author(), call.required("host")));
        routes.action(post, "sites/:host/remove", call -> control.removeSite(call.author(), call.required("host")));
    }

    private SiteQueries.Listing sites(ApiCall call) {
        return call.within(crawl)
                .sites()
                .list(
                        call.optional("q").orElse(""),
                        call.optional("state", ValueParsers.oneOf(SiteView.State.class)),
                        call.optional("cursor").orElse(""),
                        call.limit());
    }

    private PageQueries.Listing pages(ApiCall call) {
        CrawlAdmin selected = call.within(crawl);
        String host = selected.sites().get(call.required("host")).host();
        return selected.pages().ofSite(host, call.optional("cursor").orElse(""), call.limit());
    }

    private VersionQueries.Listing visits(ApiCall call, boolean everyVisit) {
        return call.within(crawl)
                .versions()
                .list(call.required("url"), everyVisit, call.optional("cursor"), call.limit());
    }

    private VersionDiff diff(ApiCall call) {
        return call.within(crawl)
                .versions()
                .diff(
                        call.required("url"),
                        call.optional("from", crawl::parseTime),
                        call.optional("to", crawl::parseTime),
                        MAX_DIFF_ROWS);
    }

    private VersionText text(ApiCall call) {
        TextFormat format =
                call.optional("format", ValueParsers.oneOf(TextFormat.class)).orElse(TextFormat.MAIN);
        VersionQueries versions = call.within(crawl).versions();
        return versions.text(versions.at(call.required("url"), call.optional("at", crawl::parseTime)), format);
    }

    private void content(ApiCall call) {
        VersionQueries versions = call.within(crawl).versions();
        VersionQueries.Version version = versions.at(call.required("url"), call.optional("at", crawl::parseTime));
        ArchivedContent.download(call, versions.response(version));
    }

    private ChangeFeed.Listing changes(ApiCall call) {
        ChangeFeed.Filter filter = changeFilter(call, call.optional("since", crawl::parseTime));
        return call.within(crawl)
                .changes()
                .open(call.optional("cursor"), filter)
                .next(call.limit());
    }

    static ChangeFeed.Filter changeFilter(ApiCall call, Optional<Instant> since) {
        return new ChangeFeed.Filter(
                since,
                call.optional("site", SiteQueries::hostOf),
                call.optional("main", ValueParsers::bool).orElse(false),
                call.optional("min_words", ValueParsers.integer(0, Integer.MAX_VALUE))
                        .orElse(0));
    }
}
