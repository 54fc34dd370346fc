package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CrawlCommandTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int PAGES = 8;

    @TempDir
    Path directory;

    private SmallSite site;

    @BeforeEach
    void startSite() throws IOException {
        site = new SmallSite(PAGES);
    }

    @AfterEach
    void stopSite() {
        site.close();
    }

    @Test
    void onceFetchesEveryPageOnceAndHasNothingLeftTheSecondTime() {
        Result first = perennial().execute("crawl", site.url("/0"), "--once");
        assertThat(first.status()).as(first.err()).isZero();
        assertThat(first.err()).contains("Finished in", "8 pages on 1 site", "8 new");
        assertThat(first.out()).isEmpty();

        assertThat(perennial().execute("crawl", "--once").status()).isZero();
        assertThat(site.fetched()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
    }

    @Test
    void badSeedLinesAreReportedAndTheOthersCrawled() {
        Result result = perennial()
                .withInput("url\nnonsense\n" + site.url("/3") + "\n" + site.url("/4") + "\n")
                .execute("crawl", "--seeds", "-", "--once", "--max-depth", 0, "--exclude", "/4$");
        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.err())
                .contains(
                        "standard input, line 2: 'nonsense' is not a URL",
                        "line 4: " + site.url("/4") + " matches --exclude");
        assertThat(site.fetched()).containsExactly(3);
    }

    @Test
    void aListWithoutAUsableSeedIsWrongInput() {
        Result result = perennial().withInput("nonsense\n").execute("crawl", "--seeds", "-");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("there is no usable seed in standard input");
        assertThat(perennial().execute("crawl").err()).contains("there is no crawl to resume");
    }

    @Test
    void aSeedFromTheTopicDoesNotOpenItsPrivateAddress() {
        assertThat(perennial().execute("seed", site.url("/0")).out()).contains("Sent 1 seed.");
        Result result = perennial().execute("crawl", "--once");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("nothing could be fetched", "--allow-net");
        assertThat(site.fetched()).isEmpty();
    }

    @Test
    void aRunningCrawlTakesSeedsShowsProgressAndRefusesASecond() throws IOException {
        Perennial running = perennial().onTerminal();
        CompletableFuture<Result> end = running.start("crawl", site.url("/0"), "--max-depth", 0);
        try {
            await().atMost(PATIENCE).until(() -> running.err().contains("1 page on 1 site"));
            assertThat(perennial().execute("seed", site.url("/5")).status()).isZero();
            await().atMost(PATIENCE).until(() -> site.fetched().contains(5));

            Result second = perennial().execute("crawl", site.url("/1"));
            assertThat(second.status()).isEqualTo(1);
            assertThat(second.err()).contains("another crawl is using the data directory");
        } finally {
            running.stop();
        }
        assertThat(end.join().status()).isZero();
        assertThat(site.fetched()).containsExactly(0, 5);
    }

    @Test
    void forEndsACrawlThatHasMoreToDo() {
        Result result = perennial().execute("crawl", site.url("/0"), "--for", "500ms", "--delay", "1h");
        assertThat(result.status()).isZero();
        assertThat(result.err()).contains("Stopped after", "The same command resumes");
    }

    @Test
    void onceFailsIfTheOnlySiteKeepsFailing() {
        site.answerRobotsWith(500);
        Result result = perennial().execute("crawl", site.url("/0"), "--once");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("nothing could be fetched", "500");
        assertThat(site.fetched()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "TERM"})
    void aSignalStopsCleanlyAndTheCrawlResumesWhereItWas(String signal) throws Exception {
        try (ChildProcess crawl = new ChildProcess(
                directory,
                "crawl",
                site.url("/0"),
                "--data",
                directory.resolve("data"),
                "--delay",
                "500ms",
                "--http",
                "127.0.0.1:0")) {
            await().atMost(PATIENCE).until(() -> site.fetched().contains(1) || !crawl.isAlive());
            crawl.signal(signal);
            assertThat(crawl.awaitExit()).as(crawl.err()).isZero();
            assertThat(crawl.err()).contains("Stopped after").doesNotContain("Exception", "WARN", "ERROR");
        }
        assertThat(perennial().execute("crawl", site.url("/0"), "--once").status())
                .isZero();
        assertThat(site.fetched()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
    }

    private Perennial perennial() {
        return new Perennial()
                .withVariable("PERENNIAL_DATA", directory.resolve("data"))
                .withVariable("PERENNIAL_DELAY", "0")
                .withVariable("PERENNIAL_HTTP", "off");
    }
}
