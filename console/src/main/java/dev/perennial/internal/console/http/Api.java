package dev.perennial.internal.console.http;

import dev.perennial.internal.console.read.Captures;
import dev.perennial.internal.console.read.ChangeFeed;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.Diff;
import dev.perennial.internal.console.read.Operator;
import dev.perennial.internal.console.read.Pages;
import dev.perennial.internal.console.read.Site;
import dev.perennial.internal.console.read.Sites;
import dev.perennial.internal.console.read.Versions;
import dev.perennial.internal.core.settings.Values;
import io.vertx.core.http.HttpMethod;
import java.util.Optional;

/** The routes of the API, as openapi.yaml describes them. */
record Api(CrawlAccess crawl, RateHistory history) {
    private static final int MAX_DIFF_ROWS = 2_000;

    void addTo(Routes routes) {
        addReads(routes);
        addCaptures(routes);
        addActions(routes);
    }

    private void addReads(Routes routes) {
        routes.get("status", call -> crawl.status().read());
        routes.get("status/history", call -> history.read());
        routes.get("sites", this::sites);
        routes.get("sites/:host", call -> crawl.sites().get(call.required("host")));
        routes.get("sites/:host/pages", this::pages);
        routes.get("page", call -> crawl.pages().explain(call.required("url")));
        routes.get("page/visits", call -> visits(call, true));
        routes.get("page/versions", call -> visits(call, false));
        routes.get("page/diff", this::diff);
        routes.serve(Routes.API + "page/content", this::content);
        routes.get("changes", this::changes);
        routes.get("changes/latest", call -> crawl.changes().latest(site(call), call.limit()));
    }

    private void addCaptures(Routes routes) {
        Captures captures = crawl.captures();
        routes.get("captures", call -> captures.list(call.optional("cursor"), call.limit()));
        routes.get("captures/:id", call -> captures.get(call.required("id")));
        routes.get(
                "captures/:id/tree",
                call -> captures.tree(
                        call.required("id"),
                        call.optional("from", Values.integer(0, Integer.MAX_VALUE))
                                .orElse(0),
                        call.limit()));
        routes.serve(Routes.API + "captures/:id/tree.graphml", call -> {
            byte[] graph = captures.graphMl(call.required("id"));
            call.response().putHeader("Content-Disposition", "attachment");
            call.reply("application/graphml+xml", graph);
        });
    }

    private void addActions(Routes routes) {
        Operator operator = crawl.operator();
        HttpMethod post = HttpMethod.POST;
        routes.action(post, "seeds", call -> operator.seed(call.items("seeds")));
        routes.action(post, "page/refetch", call -> operator.refetch(call.field("url")));
        routes.action(post, "page/reweigh", call -> operator.reweigh(call.field("url"), call.field("weight")));
        routes.action(post, "page/remove", call -> operator.removePage(call.field("url")));
        routes.action(post, "sites/:host/pause", call -> operator.pause(call.required("host")));
        routes.action(post, "sites/:host/resume", call -> operator.resume(call.required("host")));
        routes.action(post, "sites/:host/remove", call -> operator.removeSite(call.required("host")));
        routes.action(HttpMethod.PUT, "budget", call -> operator.setBudget(call.field("budget")));
    }

    private Sites.Listing sites(Call call) {
        return crawl.sites()
                .list(
                        call.optional("q").orElse(""),
                        call.optional("state", Values.oneOf(Site.State.class)),
                        call.optional("cursor").orElse(""),
                        call.limit());
    }

    private Pages.Listing pages(Call call) {
        String host = crawl.sites().get(call.required("host")).host();
        return crawl.pages().ofSite(host, call.optional("cursor").orElse(""), call.limit());
    }

    private Versions.Listing visits(Call call, boolean everyVisit) {
        return crawl.versions().list(call.required("url"), everyVisit, call.optional("cursor"), call.limit());
    }

    private Diff diff(Call call) {
        return crawl.versions()
                .diff(
                        call.required("url"),
                        call.optional("from", crawl::moment),
                        call.optional("to", crawl::moment),
                        MAX_DIFF_ROWS);
    }

    private void content(Call call) {
        Versions.Version version = crawl.versions().at(call.required("url"), call.optional("at", crawl::moment));
        ArchivedContent.download(call, crawl.versions().response(version));
    }

    private ChangeFeed.Listing changes(Call call) {
        ChangeFeed.Filter filter = new ChangeFeed.Filter(call.optional("since", crawl::moment), site(call));
        return crawl.changes().open(call.optional("cursor"), filter).next(call.limit());
    }

    static Optional<String> site(Call call) {
        return call.optional("site", Sites::hostOf);
    }
}
