package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.console.ConsoleConfig;
import dev.perennial.internal.console.ConsoleSettings;
import dev.perennial.internal.console.RecordedCrawl;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessGuardTest {
    private static final String TOKEN = "a-token-for-this-test";

    private static RecordedCrawl data;
    private static ApiClient open;
    private static ApiClient locked;

    @BeforeAll
    static void start(@TempDir Path directory) {
        data = new RecordedCrawl(directory);
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        open = new ApiClient(new ConsoleServer(data.crawl, address, Optional.empty()));
        locked = new ApiClient(new ConsoleServer(data.crawl, address, Optional.of(TOKEN)));
    }

    @AfterAll
    static void stop() {
        open.server().close();
        locked.server().close();
        data.close();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            Host, localhost:9000, 202
            Host, [::1]:8470, 202
            Host, rebound.test:8470, 403
            Host, 127.0.0.1.rebound.test, 403
            Origin, http://other.test, 403
            Origin, http://127.0.0.1:1, 403
            Origin, null, 403
            Sec-Fetch-Site, same-origin, 202
            Sec-Fetch-Site, same-site, 403
            Sec-Fetch-Site, cross-site, 403
            Content-Type, text/plain, 415
            Content-Type, application/json; charset=utf-8, 202
            """)
    void onlyTheConsoleItselfAndLocalProgramsMaySteer(String header, String value, int status) throws IOException {
        long before = data.bus.endOffset(Topic.INBOX, 0);

        assertThat(open.send("PUT", "/api/v1/budget", "{\"budget\":\"1/s\"}", header, value)
                        .status())
                .isEqualTo(status);
        assertThat(data.bus.endOffset(Topic.INBOX, 0) - before).isEqualTo(status == 202 ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"document, 200", "iframe, 403", "script, 403"})
    void anotherSiteMayLinkButNotEmbed(String destination, int status) throws IOException {
        assertThat(open.send("GET", "/", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", destination)
                        .status())
                .isEqualTo(status);
    }

    @Test
    void aTokenIsNeededForEverythingAndAllowsAnyHostName() throws IOException {
        String basic = "Basic " + Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(UTF_8));
        for (String path : List.of("/", "/api/v1/status", "/changes.atom")) {
            for (String wrong : List.of("", "Bearer " + TOKEN + "x", "Basic !", TOKEN)) {
                assertThat(locked.send("GET", path, "", "Authorization", wrong).status())
                        .isEqualTo(401);
            }
            for (String right : List.of("Bearer " + TOKEN, basic)) {
                assertThat(locked.send("GET", path, "", "Authorization", right, "Host", "crawl.test")
                                .status())
                        .isEqualTo(200);
            }
        }
    }

    @Test
    void anyAddressButLoopbackNeedsAToken() {
        Settings everywhere = Settings.DEFAULTS.with(ConsoleSettings.HTTP, "0.0.0.0:0");

        assertThatThrownBy(() -> ConsoleConfig.from(everywhere).check(() -> false))
                .hasMessageContaining("needs --http-token");
        ConsoleConfig.from(everywhere.with(ConsoleSettings.TOKEN, TOKEN)).check(() -> false);
        ConsoleConfig.from(everywhere).check(() -> true);
    }

    @Test
    void servesOnlyItsOwnFilesAndRefusesALargeBodyUnread() throws IOException {
        assertThat(open.send("GET", "/vendor/uPlot.esm.js", "").status()).isEqualTo(200);
        assertThat(open.send("GET", "/js/../../openapi.yaml", "").status()).isEqualTo(404);
        assertThat(open.send("POST", "/api/v1/seeds", "{\"seeds\":[" + "1,".repeat(10_000) + "1]}")
                        .body())
                .contains("more than 10000");
        assertThat(open.send("DELETE", "/api/v1/budget", "").status()).isEqualTo(405);
        assertThat(open.send("POST", "/api/v1/seeds", "", "Content-Length", "2000000")
                        .status())
                .isEqualTo(413);
    }
}
