package dev.perennial.internal.core.url;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebUrlTest {
    private static final WebUrl PAGE =
            WebUrl.parse("https://a.example/forum/t/7/?p=1").orElseThrow();

    @ParameterizedTest
    @CsvSource({
        "../8, https://a.example/forum/t/8",
        "?p=2, https://a.example/forum/t/7/?p=2",
        "'', https://a.example/forum/t/7/?p=1",
        "//B.example:443\\x, https://b.example/x",
        "http:0x7f.1, http://127.0.0.1/",
        "//[0:0::0:1]:8443, https://[::1]:8443/",
        "//faß.example, https://xn--fa-hia.example/",
        "javascript:void(0),",
        "//a.example:65536,"
    })
    void resolvesAsABrowserDoes(String reference, String url) {
        assertThat(PAGE.resolve(reference).map(WebUrl::toString).orElse(null)).isEqualTo(url);
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252, é, %E9",
        "windows-1252, 日, %26%2326085%3B",
        "Shift_JIS, 日本, %93%FA%96{",
        "ISO-2022-JP, 日本, %1B$BF|K\\%1B(B",
        "UTF-16LE, é, %C3%A9"
    })
    void onlyTheQueryIsEncodedInTheCharsetOfTheDocument(String charset, String text, String encoded) {
        assertThat(PAGE.resolve("/é?" + text, Charset.forName(charset))
                        .orElseThrow()
                        .pathAndQuery())
                .isEqualTo("/%C3%A9?" + encoded);
    }

    @Property(seed = "1")
    void anyTextFailsOrGivesAUrlThatParsesToItself(@ForAll String host, @ForAll String rest) {
        for (String reference : List.of("//" + host + "/" + rest, rest, "?" + rest)) {
            Optional<WebUrl> url = PAGE.resolve(reference);
            assertThat(url.flatMap(parsed -> WebUrl.parse(parsed.toString()))).isEqualTo(url);
        }
    }
}
