package dev.perennial.internal.core.scope;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeedScopeTest {
    @ParameterizedTest
    @CsvSource({
        "host, https://example.org/a/b, http://www.example.org:8080/, true",
        "host, https://www.example.org/, https://example.org/x, true",
        "host, https://example.org/, https://blog.example.org/, false",
        "domain, https://www.example.co.uk/, https://a.blog.example.co.uk/, true",
        "domain, https://example.co.uk/, https://other.co.uk/, false",
        "domain, https://alice.github.io/, https://bob.github.io/, false",
        "prefix, https://example.org/docs/index.html, http://www.example.org/docs/a/b?c, true",
        "prefix, https://example.org/docs/, https://example.org/docs-old/, false",
        "prefix, https://example.org/docs/, https://example.org/?/docs/, false",
        "any, https://example.org/, https://other.example/, true"
    })
    void aSeedAddedUnderAnyModeCoversWhatTheCurrentModeSays(String mode, String seed, String url, boolean covered) {
        List<String> seedKeys = new SeedScope(
                        ScopeConfig.from(Settings.DEFAULTS).mode())
                .keysOf(WebUrl.parse(seed).orElseThrow());
        SeedScope scope = new SeedScope(ScopeConfig.from(Settings.DEFAULTS.with(ScopeSettings.SCOPE, mode))
                .mode());
        List<String> covering = scope.keysCovering(WebUrl.parse(url).orElseThrow());
        assertThat(scope.coversAll() || !Collections.disjoint(seedKeys, covering))
                .isEqualTo(covered);
    }
}
