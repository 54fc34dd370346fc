package dev.perennial.internal.core.scope;

import static dev.perennial.internal.proto.PageRole.PAGE_ROLE_PAGE;
import static dev.perennial.internal.proto.PageRole.PAGE_ROLE_REQUISITE;
import static dev.perennial.internal.proto.PageRole.PAGE_ROLE_SEED;
import static dev.perennial.internal.proto.PageRole.PAGE_ROLE_SITEMAP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkFilterTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "/x/a/b/a/b/a/b/a/b/",
                "/a/////b",
                "/?p=1&s=a&s=a&s=a&s=a",
                "/?a=1&amp%3Bamp%3Bamp%3Bp=2",
                "/?back=%25252525252F"
            })
    void aUrlThatRepeatsItselfIsATrap(String target) {
        assertThat(check(Settings.DEFAULTS, target, 1, PAGE_ROLE_PAGE)).contains(RefusalReason.TRAP);
        assertThat(check(Settings.DEFAULTS.with(ScopeSettings.AVOID_TRAPS, "false"), target, 1, PAGE_ROLE_PAGE))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/go/go/tree/go/", "/tiles/0/0/0/0/0.png", "/?t=a&t=b&t=c&t=d&t=e"})
    void ordinaryRepetitionIsNoTrap(String target) {
        assertThat(check(Settings.DEFAULTS, target, 1, PAGE_ROLE_PAGE)).isEmpty();
    }

    @Test
    void aUrlMayBeAsLongAsTheLimit() {
        String longest = "/" + "x".repeat(2048 - "http://a.example/".length());
        assertThat(check(Settings.DEFAULTS, longest, 1, PAGE_ROLE_PAGE)).isEmpty();
        assertThat(check(Settings.DEFAULTS, longest + "x", 1, PAGE_ROLE_PAGE)).contains(RefusalReason.URL_TOO_LONG);
    }

    @Test
    void theDeepestPageStillGetsItsRequisites() {
        Settings settings = Settings.DEFAULTS.with(ScopeSettings.MAX_DEPTH, "2");
        assertThat(check(settings, "/", 2, PAGE_ROLE_PAGE)).isEmpty();
        assertThat(check(settings, "/", 3, PAGE_ROLE_PAGE)).contains(RefusalReason.TOO_DEEP);
        assertThat(check(settings, "/", 3, PAGE_ROLE_REQUISITE)).isEmpty();
        assertThat(check(settings, "/", 8, PAGE_ROLE_REQUISITE)).contains(RefusalReason.TOO_DEEP);
    }

    @Test
    void includeNarrowsPagesAndExcludeBindsEverything() {
        Settings settings =
                Settings.DEFAULTS.with(ScopeSettings.INCLUDE, "/docs/").with(ScopeSettings.EXCLUDE, "\\.zip$");
        assertThat(check(settings, "/docs/a", 1, PAGE_ROLE_PAGE)).isEmpty();
        assertThat(check(settings, "/blog/a", 1, PAGE_ROLE_PAGE)).contains(RefusalReason.NOT_INCLUDED);
        assertThat(check(settings, "/sitemap.xml", 1, PAGE_ROLE_SITEMAP)).isEmpty();
        assertThat(check(settings, "/docs/a.zip", 0, PAGE_ROLE_SEED)).contains(RefusalReason.EXCLUDED);
    }

    @Test
    void aPatternThatNoUrlCouldMatchIsRefused() {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(ScopeSettings.EXCLUDE, "/café/"))
                .hasMessageContaining("%C3%A9");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void noUrlMakesAPatternBacktrack() {
        Settings settings = Settings.DEFAULTS.with(ScopeSettings.EXCLUDE, "(.*a){20}$");
        assertThat(check(settings, "/" + "a".repeat(2000) + "!", 1, PAGE_ROLE_PAGE))
                .isEmpty();
    }

    private static Optional<RefusalReason> check(Settings settings, String target, int depth, PageRole role) {
        return new LinkFilter(ScopeConfig.from(settings))
                .check(WebUrl.parse("http://a.example" + target).orElseThrow(), depth, role);
    }
}
