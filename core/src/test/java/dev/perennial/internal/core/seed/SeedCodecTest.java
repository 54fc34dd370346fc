package dev.perennial.internal.core.seed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeedCodecTest {
    private static final UrlCanonicalizer CANONICALIZER = new UrlCanonicalizer(UrlConfig.from(Settings.DEFAULTS));

    @ParameterizedTest
    @CsvSource({
        "example.org, https://example.org/",
        "WWW.Example.org:8443/a?utm_source=x#top, https://www.example.org:8443/a",
        "bücher.de, https://xn--bcher-kva.de/",
        "localhost:8080, http://localhost:8080/",
        "127.0.0.1/x, http://127.0.0.1/x",
        "[::1]:81, http://[::1]:81/",
        "http://intranet/my file, http://intranet/my%20file"
    })
    void readsWhatPeopleType(String typed, String url) {
        assertThat(parse(typed + "\n"))
                .isEqualTo(Link.newBuilder()
                        .setUrl(url)
                        .setRole(PageRole.PAGE_ROLE_SEED)
                        .build());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "hello",
                "12",
                "1.5",
                "seeds.txt",
                "me@example.org",
                "mailto:me@example.org",
                "htps://example.org",
                "/about",
                "http://a.example/ http://b.example/",
                "http://a.example,b",
                "{}",
                "{\"url\":[]}",
                "{\"url\":\"a.example\"} x",
                "{\"url\":\"a.example\",\"weight\":0}",
                "{\"url\":\"a.example\",\"weight\":\"NaN\"}",
                "{\"url\":\"a.example\",\"interval\":60}"
            })
    void refusesWhatIsNoSeed(String text) {
        assertThatThrownBy(() -> parse(text)).isInstanceOf(InputException.class);
    }

    @Test
    void aMessageCannotClaimToComeFromTheOperator() {
        assertThat(parse("{\"url\":\"127.0.0.1\",\"from_operator\":true}").getFromOperator())
                .isFalse();
    }

    @Test
    void aSeedSurvivesTheTopic() {
        Link seed = SeedCodec.parse("https://a.example/?q=\\", "0.00001", "36h", CANONICALIZER);
        assertThat(SeedCodec.parseMessage(SeedCodec.toMessage(seed), CANONICALIZER))
                .isEqualTo(seed);
    }

    private static Link parse(String text) {
        return SeedCodec.parseMessage(ByteString.copyFromUtf8(text), CANONICALIZER);
    }
}
