package dev.perennial.internal.bench.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmark's figures are worth only as much as its web and its checks. */
class BenchWebTest {
    private final WebShape shape = WebShape.ordinary(2, 20);

    @TempDir
    Path directory;

    @Test
    void everyPageIsReachableAndHasTheStatedSizeAndLinks() throws IOException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Map<String, ByteString> pages = crawl(web);

            assertThat(web.serverCounts().distinctPages()).isEqualTo(40);
            assertThat(Set.copyOf(pages.values())).hasSize(40).allSatisfy(page -> {
                assertThat(page.size()).isBetween(26_000, 28_500);
                assertThat(Jsoup.parse(page.toStringUtf8()).select("a[href]")).hasSize(40);
            });
        }
    }

    @Test
    void aPageThatIsMissingOrCutOrARequestAgainstRobotsFailsTheRun() throws IOException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Map<String, ByteString> pages = crawl(web);
            String root = web.seeds().get(0);
            ArchiveCheck whole = archive(pages);
            whole.requireComplete(web);

            pages.put(root, pages.get(root).substring(0, 20_000));
            assertThatThrownBy(() -> archive(pages).requireComplete(web)).hasMessageContaining("39 archived");
            pages.remove(root);
            assertThatThrownBy(() -> archive(pages).requireComplete(web)).hasMessageContaining("39 archived");

            assertThat(request(root + "private/account").getResponseCode()).isEqualTo(404);
            assertThatThrownBy(() -> whole.requireComplete(web)).hasMessageContaining("1 requests ignored robots.txt");
        }
    }

    @Test
    void aConditionalRequestIsCountedApart() throws IOException {
        try (BenchWeb web = new BenchWeb(shape)) {
            String root = web.seeds().get(0);
            HttpURLConnection again = request(root);
            again.setRequestProperty("If-None-Match", request(root).getHeaderField("ETag"));

            assertThat(again.getResponseCode()).isEqualTo(304);
            assertThat(web.serverCounts().unchanged()).isEqualTo(1);
            assertThat(web.serverCounts().distinctPages()).isEqualTo(1);
        }
    }

    private static Map<String, ByteString> crawl(BenchWeb web) throws IOException {
        Map<String, ByteString> pages = new HashMap<>();
        Deque<String> queue = new ArrayDeque<>(web.seeds());
        while (!queue.isEmpty()) {
            String url = queue.remove();
            if (!pages.containsKey(url) && !url.contains(PageWriter.FORBIDDEN)) {
                try (InputStream body = request(url).getInputStream()) {
                    pages.put(url, ByteString.readFrom(body));
                }
                queue.addAll(Jsoup.parse(pages.get(url).toStringUtf8(), url)
                        .select("a")
                        .eachAttr("abs:href"));
            }
        }
        return pages;
    }

    private ArchiveCheck archive(Map<String, ByteString> pages) throws IOException {
        WarcRecords records = new WarcRecords(new Random(1));
        List<ByteString> members = new ArrayList<>();
        pages.forEach((url, body) -> {
            HttpExchange http =
                    new HttpExchange(url, "/", 1, "", HttpHeaders.NONE, HttpResponse.of(200, HttpHeaders.NONE, body));
            members.add(records.response(http, WarcRecords.digest(body)).getResponseMember());
        });
        Files.write(
                directory.resolve("pages.warc.gz"), ByteString.copyFrom(members).toByteArray());
        return ArchiveCheck.of(directory, shape);
    }

    private static HttpURLConnection request(String url) throws IOException {
        return (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    }
}
