package dev.perennial.internal.bench.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;
import org.netpreserve.jwarc.WarcResponse;
import org.netpreserve.jwarc.WarcRevisit;

/**
 * What a crawler's WARC files hold, as jwarc reads them.
 *
 * @param pages distinct pages of the web that are there with status 200 and their whole body
 */
record ArchiveCheck(int pages, long revisits, long bytes) {
    private record Part(Set<String> pages, long revisits, long bytes) {}

    static ArchiveCheck of(Path directory, WebShape shape) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(directory)) {
            files = all.filter(file -> file.toString().endsWith(".warc.gz")).toList();
        }
        List<Part> parts = files.parallelStream().map(file -> read(file, shape)).toList();
        return new ArchiveCheck(
                (int) parts.stream()
                        .flatMap(part -> part.pages().stream())
                        .distinct()
                        .count(),
                parts.stream().mapToLong(Part::revisits).sum(),
                parts.stream().mapToLong(Part::bytes).sum());
    }

    private static Part read(Path file, WebShape shape) {
        Set<String> pages = new HashSet<>();
        long revisits = 0;
        try (WarcReader reader = new WarcReader(file)) {
            // BUbiNG's headers bend the grammar.
            reader.setLenient(true);
            for (WarcRecord record : reader) {
                if (record instanceof WarcResponse response && isWholePage(response, shape)) {
                    pages.add(response.target());
                }
                revisits += record instanceof WarcRevisit ? 1 : 0;
            }
            return new Part(pages, revisits, Files.size(file));
        } catch (IOException e) {
            throw new UncheckedIOException(file + " cannot be read", e);
        }
    }

    private static boolean isWholePage(WarcResponse response, WebShape shape) throws IOException {
        if (shape.pageAt(URI.create(response.target()).getPath()) < 0
                || response.http().status() != 200) {
            return false;
        }
        byte[] body = response.http().body().stream().readAllBytes();
        int tail = Math.min(body.length, 16);
        return new String(body, body.length - tail, tail, UTF_8).endsWith("</html>\n");
    }

    /** Fails unless every page of the web was archived, and nothing forbidden was asked for. */
    void requireComplete(BenchWeb web) {
        if (pages != web.shape().pages() || web.serverCounts().forbidden() > 0) {
            throw new IllegalStateException("of " + web.shape().pages() + " pages "
                    + web.serverCounts().distinctPages() + " were served and " + pages + " archived, and "
                    + web.serverCounts().forbidden() + " requests ignored robots.txt");
        }
    }
}
