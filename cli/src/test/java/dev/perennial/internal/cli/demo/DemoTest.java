package dev.perennial.internal.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @TempDir
    private Path data;

    @Test
    void seesPagesChangeAndResumesWithTheSameSites() {
        Perennial demo = new Perennial();
        CompletableFuture<Perennial.Result> running =
                demo.start("demo", "--data", data, "--http", "off", "--delay", "100ms");
        try {
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> Perennial.run("changes", "--data", data).out().contains("\"changed\""));
            Perennial.Result second = Perennial.run("demo", "--data", data, "--http", "off");
            assertThat(second.status()).isEqualTo(1);
            assertThat(second.err()).contains("another demo").hasLineCount(1);
        } finally {
            demo.stop();
        }
        assertThat(running.join().status()).as(demo.err()).isZero();

        Perennial.Result resumed = Perennial.run("demo", "--data", data, "--http", "off", "--for", "1s");
        assertThat(resumed.status()).as(resumed.err()).isZero();
        assertThat(resumed.err())
                .startsWith(demo.err().lines().findFirst().orElseThrow())
                .contains("on 40 sites");
    }

    @Test
    void staysOutOfARealCrawl() {
        CrawlBackend.open(BackendConfig.from(Settings.DEFAULTS.with(BackendSettings.DATA, data.toString())))
                .close();
        Perennial.Result refused = Perennial.run("demo", "--data", data);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("no demo").hasLineCount(1);
    }
}
