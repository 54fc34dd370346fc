package dev.perennial.internal.core.url;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.settings.Settings;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrlCanonicalizerTest {
    @ParameterizedTest
    @CsvSource({
        "HTTP://me:secret@A.example.:80/x#top, http://a.example/x",
        "http://a.example/p;jsessionid=A1B2.node_2?id=5, http://a.example/p?id=5",
        "http://a.example/p;JSESSIONID=1;v=2/q, http://a.example/p;v=2/q",
        "http://a.example/(S(lit3py55t21z5v55vlm25s55))/a.aspx, http://a.example/a.aspx",
        "http://a.example/?b=2&PHPSESSID=9&a=1&utm_source=x, http://a.example/?b=2&a=1",
        "http://a.example/?fbclid=1, http://a.example/",
        "http://a.example/%7euser/caf%c3%a9, http://a.example/~user/caf%C3%A9"
    })
    void removesWhatCannotSelectAnotherPage(String url, String canonical) {
        assertThat(canonical(Settings.DEFAULTS, url)).isEqualTo(canonical);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://www.a.example/A/index.html",
                "http://a.example//a//b/",
                "http://a.example/a%2Fb",
                "http://a.example/?",
                "http://a.example/?b=1&&a=%7e&a",
                "http://a.example/?sid=4&ref=main",
                "http://a.example/?utm_source=x;id=5",
                "http://a.example/?next=/?utm_source=x"
            })
    void keepsWhatMaySelectAnotherPage(String url) {
        assertThat(canonical(Settings.DEFAULTS, url)).isEqualTo(url);
    }

    @Test
    void theOperatorAddsAndExemptsParameters() {
        Settings settings =
                Settings.DEFAULTS.with(UrlSettings.STRIP_PARAM, "Sort", "x_*").with(UrlSettings.KEEP_PARAM, "utm_id");
        assertThat(canonical(settings, "http://a.example/?sort=1&sorted=2&x_y=3&utm_id=4&utm_term=5"))
                .isEqualTo("http://a.example/?sorted=2&utm_id=4");
    }

    @Test
    void aliasesAreFollowedToTheEndAndDoNotApplyToTheWwwHost() {
        Settings settings =
                Settings.DEFAULTS.with(UrlSettings.HOST_ALIAS, "A.example=b.example", "b.example=c.example");
        assertThat(canonical(settings, "http://a.example:81/x")).isEqualTo("http://c.example:81/x");
        assertThat(canonical(settings, "http://www.a.example/")).isEqualTo("http://www.a.example/");
        assertThatThrownBy(() -> settings.with(UrlSettings.HOST_ALIAS, "a.example=b.example", "b.example=a.example"))
                .hasMessageContaining("loop");
    }

    @Property(seed = "1", tries = 3000)
    void aCanonicalUrlIsItsOwnCanonicalForm(@ForAll("awkwardUrls") String url) {
        String once = canonical(Settings.DEFAULTS, url);
        assertThat(canonical(Settings.DEFAULTS, once)).isEqualTo(once);
    }

    @Provide
    Arbitrary<String> awkwardUrls() {
        return Arbitraries.of(
                        "/",
                        "/",
                        ".",
                        "..",
                        "%",
                        "%2e",
                        "%37",
                        "%45",
                        "%6A",
                        "2",
                        "e",
                        ";",
                        ";jsessionid=1",
                        "sessionid=",
                        "?",
                        "&",
                        "gclid=1",
                        "=",
                        "#",
                        " ",
                        "é",
                        "\\",
                        "(S(lit3py55t21z5v55vlm25s55))")
                .list()
                .ofMaxSize(12)
                .map(parts -> "http://a.example./" + String.join("", parts));
    }

    private static String canonical(Settings settings, String url) {
        return new UrlCanonicalizer(UrlConfig.from(settings))
                .canonical(WebUrl.parse(url).orElseThrow())
                .toString();
    }
}
