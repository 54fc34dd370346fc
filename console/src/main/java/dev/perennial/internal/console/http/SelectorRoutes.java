package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.preview.NumberedPage;
import dev.perennial.internal.admin.preview.SelectorFinder;
import dev.perennial.internal.admin.preview.SelectorPreview;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ValueParsers;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import org.jsoup.nodes.Document;

/** The routes for choosing what to watch or ignore on an archived page, as openapi.yaml describes them. */
record SelectorRoutes(CrawlAdmin crawl) {
    private record Suggestions(List<SelectorFinder.Suggestion> selectors) {}

    void addTo(BlockingRouter readers, BlockingRouter editors) {
        readers.serve(BlockingRouter.API + "page/picker", this::picker);
        readers.get("page/selectors", this::selectors);
        editors.change(HttpMethod.POST, "page/preview", 200, this::preview);
    }

    private void picker(ApiCall call) {
        VersionQueries versions = call.within(crawl).versions();
        VersionQueries.Version version = versions.at(call.required("url"), call.optional("at", crawl::parseTime));
        Document page = NumberedPage.read(version, versions.response(version), NumberedPage::labelledCopy);
        // A click must not leave the page, and a name can hide a property of the document from the console's script.
        page.select("a[href], area[href]").attr("href", "#");
        page.select("[name], [disabled], [inert]")
                .removeAttr("name")
                .removeAttr("disabled")
                .removeAttr("inert");
        ArchivedContent.show(call, version, page, MementoPaths.of(call.collection()));
    }

    private Suggestions selectors(ApiCall call) {
        int element = call.optional("element", ValueParsers.integer(1, Integer.MAX_VALUE))
                .orElseThrow(() -> new InputException("the parameter element is missing"));
        VersionQueries versions = call.within(crawl).versions();
        VersionQueries.Version version = versions.at(call.required("url"), call.optional("at", crawl::parseTime));
        return new Suggestions(
                NumberedPage.read(version, versions.response(version), page -> page.selectorsFor(element)));
    }

    private SelectorPreview.Result preview(ApiCall call) {
        call.allowOnlyFields(List.of("url", "at", "watch", "ignore"));
        return new SelectorPreview(call.within(crawl))
                .run(
                        call.field("url"),
                        call.optionalField("at").map(crawl::parseTime),
                        call.items("watch"),
                        call.items("ignore"));
    }
}
