package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.collection.CollectionAdmin;
import dev.perennial.internal.admin.collection.CollectionSpec;
import dev.perennial.internal.admin.collection.CollectionSummary;
import dev.perennial.internal.admin.collection.CollectionYaml;
import dev.perennial.internal.admin.collection.SeedUpload;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The routes that show and edit collections, as openapi.yaml describes them. */
record CollectionRoutes(CollectionAdmin collections) {
    /** The paths that take a whole collection or a seed file, of up to {@link CollectionYaml#MAX_BYTES}. */
    static final Pattern LARGE_BODIES =
            Pattern.compile(BlockingRouter.API + "(seed-file|collections(/[^/]+(/test-url)?)?)");

    // A version may take 2 MiB.
    private static final int DEFAULT_VERSIONS = 10;
    private static final int MAX_VERSIONS = 50;

    private record Listing(List<CollectionSummary> collections) {}

    private record History(List<CollectionAdmin.Version> versions) {}

    private record SettingListing(List<SettingView> settings) {}

    private record SettingView(
            String name, String label, String description, List<String> defaults, boolean repeatable) {
        static SettingView of(Setting<?> setting) {
            return new SettingView(
                    setting.name(), setting.label(), setting.description(), setting.defaults(), setting.repeatable());
        }
    }

    void addTo(ConsoleRoutes routes) {
        BlockingRouter readers = routes.requiring(AccessRole.READER).allowingCollectionTokens();
        readers.get("collections", this::list);
        readers.get("collections/:name", call -> collections.show(nameOf(call)));
        readers.serve(
                BlockingRouter.API + "collections/:name/yaml",
                call -> call.reply(
                        "application/yaml; charset=utf-8",
                        CollectionYaml.write(collections.show(nameOf(call))).getBytes(UTF_8)));
        readers.get("collections/:name/history", this::history);
        readers.get(
                "collection-settings",
                call -> new SettingListing(
                        collections.settings().stream().map(SettingView::of).toList()));

        HttpMethod post = HttpMethod.POST;
        BlockingRouter crawlEditors = routes.requiring(AccessRole.EDITOR);
        crawlEditors.change(post, "collections", 201, call -> collections.add(specOf(call), call.author()));
        crawlEditors.change(
                post, "collections/:name/remove", 200, call -> collections.remove(nameOf(call), call.author()));

        BlockingRouter editors = crawlEditors.allowingCollectionTokens();
        editors.change(HttpMethod.PUT, "collections/:name", 200, this::apply);
        editors.change(
                post, "collections/:name/pause", 200, call -> collections.setPaused(nameOf(call), true, call.author()));
        editors.change(
                post,
                "collections/:name/resume",
                200,
                call -> collections.setPaused(nameOf(call), false, call.author()));
        editors.change(
                post,
                "collections/:name/test-url",
                200,
                call -> collections.testUrl(namedSpecOf(call), call.required("url")));
        editors.change(post, "seed-file", 200, call -> SeedUpload.read(call.bytes()));
    }

    private Listing list(ApiCall call) {
        Optional<String> only = call.collection();
        return new Listing(collections.list().stream()
                .filter(one -> only.map(one.name()::equals).orElse(true))
                .toList());
    }

    private History history(ApiCall call) {
        int limit =
                call.optional("limit", ValueParsers.integer(1, MAX_VERSIONS)).orElse(DEFAULT_VERSIONS);
        return new History(collections.history(nameOf(call), limit));
    }

    private CollectionAdmin.Edited apply(ApiCall call) {
        // A misspelt or empty "dry_run" would otherwise store the edit.
        call.allowOnlyParameters(List.of("dry_run"));
        boolean dryRun = call.optional("dry_run", ValueParsers::bool)
                .orElse(call.context().queryParams().contains("dry_run"));
        CollectionSpec spec = namedSpecOf(call);
        if (call.caller().collection() != null) {
            // Its token does not bring a removed collection back.
            collections.show(spec.name());
        }
        return collections.apply(spec, call.author(), dryRun);
    }

    private static String nameOf(ApiCall call) {
        return call.permitted(call.context().pathParam("name"));
    }

    private static CollectionSpec specOf(ApiCall call) {
        return CollectionYaml.read(call.bytes(), "the body");
    }

    private static CollectionSpec namedSpecOf(ApiCall call) {
        String name = nameOf(call);
        CollectionSpec spec = specOf(call);
        if (!spec.name().equals(name)) {
            throw new InputException("the body has the name '" + PrintableText.of(spec.name(), 70) + "' and the path '"
                    + PrintableText.of(name, 70) + "'; a collection cannot be renamed");
        }
        return spec;
    }
}
