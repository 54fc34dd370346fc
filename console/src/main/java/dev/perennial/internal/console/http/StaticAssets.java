package dev.perennial.internal.console.http;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.core.NotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The console's files, from the class path. */
final class StaticAssets {
    private static final String OWN = "/dev/perennial/console/";
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Pattern NAME = Pattern.compile("/(?:[a-z]+/)*[a-z-]+\\.(?:html|js|css|svg)");
    private static final Map<String, String> NAMED = Map.of(
            "/", OWN + "web/index.html",
            "/vendor/uPlot.esm.js", UPLOT + "uPlot.esm.js",
            "/vendor/uPlot.min.css", UPLOT + "uPlot.min.css");
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml",
            "yaml", "application/yaml");

    private StaticAssets() {}

    static void addTo(BlockingRouter routes) {
        routes.serve(BlockingRouter.API + "openapi.yaml", call -> send(call, OWN + "openapi.yaml"));
        for (String path : List.of("/", "/icon.svg", "/css/*", "/js/*", "/vendor/*")) {
            routes.serve(path, call -> send(call, resourceOf(call.context().normalizedPath())));
        }
    }

    private static String resourceOf(String path) {
        if (!NAMED.containsKey(path) && !NAME.matcher(path).matches()) {
            throw missing();
        }
        return NAMED.getOrDefault(path, OWN + "web" + path);
    }

    private static void send(ApiCall call, String resource) {
        try (InputStream in = StaticAssets.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw missing();
            }
            call.reply(requireNonNull(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1))), in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static NotFoundException missing() {
        return new NotFoundException("the console has no such file");
    }
}
