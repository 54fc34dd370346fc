package dev.perennial.internal.core.url;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** The web platform tests for URLs, which are kept outside the repository. */
class UrlConformanceTest {
    @Test
    void parsesEveryHttpCaseAsBrowsersDoAndNothingElse() throws IOException {
        SoftAssertions softly = new SoftAssertions();
        int http = 0;
        for (JsonNode test : cases("urltestdata.json")) {
            String input = test.get("input").asText();
            Optional<WebUrl> base = WebUrl.parse(test.get("base").asText(""));
            Optional<WebUrl> url = base.isPresent() ? base.get().resolve(input) : WebUrl.parse(input);
            String href = test.path("href").asText("");
            boolean isHttp = href.matches("https?:.*");
            softly.assertThat(url.map(WebUrl::toString).orElse(null))
                    .as("%s", test)
                    .isEqualTo(isHttp ? href : null);
            if (isHttp && url.isPresent()) {
                http++;
                softly.assertThat(url.get().authority())
                        .isEqualTo(test.get("host").asText());
                softly.assertThat(url.get().path())
                        .isEqualTo(test.get("pathname").asText());
            }
        }
        softly.assertAll();
        assertThat(http).isGreaterThanOrEqualTo(247);
    }

    @Test
    void convertsEveryHostNameAsBrowsersDo() throws IOException {
        SoftAssertions softly = new SoftAssertions();
        for (JsonNode test : cases("toascii.json")) {
            Optional<WebUrl> url = WebUrl.parse("https://" + test.get("input").asText() + "/x");
            softly.assertThat(url.map(WebUrl::host).orElse(null))
                    .as("%s", test)
                    .isEqualTo(test.get("output").textValue());
        }
        softly.assertAll();
    }

    private static List<JsonNode> cases(String name) throws IOException {
        Path file = Path.of(System.getProperty("perennial.root"), "../shared/conformance/url", name);
        assumeTrue(Files.exists(file), "Not run, because the conformance file " + file + " is absent");
        List<JsonNode> cases = new ObjectMapper()
                .readTree(file.toFile())
                .valueStream()
                .filter(JsonNode::isObject)
                .toList();
        assertThat(cases).isNotEmpty();
        return cases;
    }
}
