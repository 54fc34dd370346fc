package dev.perennial.internal.cli.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.api.UrlFilter;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.runtime.plugin.PluginLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginLoadingTest {
    private static final String ACCEPTS = " public boolean accepts(Candidate link) { return true; } }";

    @TempDir
    Path directory;

    @Test
    void aPluginSeesItsOwnLibrariesAndNoInternalClass() throws IOException {
        Path plugins = directory.resolve("plugins");
        PluginJars.build(plugins.resolve("a/library.jar"), "OfA", null, "public class OfA {}");
        PluginJars.build(plugins.resolve("b/library.jar"), "OfB", null, "public class OfB {}");
        PluginJars.build(
                plugins.resolve("b/b.jar"), "B", UrlFilter.class, "public class B implements UrlFilter {" + ACCEPTS);
        PluginJars.build(plugins.resolve("a/a.jar"), "Probe", UrlFilter.class, """
                public class Probe implements UrlFilter {
                    public boolean accepts(Candidate link) throws Exception {
                        return Thread.currentThread().getContextClassLoader().loadClass(link.path().substring(1)) != null;
                    }
                }""");
        Files.writeString(plugins.resolve("._a.jar"), "what macOS leaves on a share");
        LinkFilter filter = new LinkFilter(ScopeConfig.from(Settings.DEFAULTS.withPlugins(PluginLoader.load(plugins))));
        Predicate<String> visible =
                name -> filter.check(WebUrl.parse("http://a.example/" + name).orElseThrow(), 1, PageRole.PAGE_ROLE_PAGE)
                        .isEmpty();

        assertThat(List.of("OfA", "java.sql.Date", UrlFilter.class.getName())).allMatch(visible);
        assertThat(List.of("OfB", Settings.class.getName(), "org.jsoup.Jsoup")).noneMatch(visible);
    }

    @Test
    void aDamagedJarIsRefused() throws IOException {
        Files.writeString(directory.resolve("half.jar"), "PK");

        assertRefused(directory, "half.jar is not a readable jar");
    }

    @Test
    void aJarWithoutAServiceIsRefused() throws IOException {
        PluginJars.build(directory.resolve("a.jar"), "A", null, "public class A implements UrlFilter {" + ACCEPTS);

        assertRefused(directory, "a.jar names no class of an interface of dev.perennial.api");
    }

    @Test
    void aPluginThatCannotStartIsRefused() throws IOException {
        PluginJars.build(
                directory.resolve("a.jar"),
                "A",
                UrlFilter.class,
                "public class A implements UrlFilter { public A() { throw new Error(\"no list\"); }" + ACCEPTS);

        assertRefused(directory, "A could not be instantiated: java.lang.Error: no list");
    }

    @Test
    void aMissingFolderIsRefused() {
        assertRefused(directory.resolve("typo"), "typo is not a directory");
    }

    private void assertRefused(Path plugins, String reason) {
        Path data = directory.resolve("data");

        Perennial.Result result = Perennial.run("demo", "--plugins", plugins, "--data", data, "--for=1s", "--http=off");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(reason).hasLineCount(1);
        assertThat(data).doesNotExist();
    }
}
