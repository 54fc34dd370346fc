package dev.perennial.internal.cli.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.netpreserve.jwarc.tools.ValidateTool;

/** The archive of a real crawl, as read by programs that we did not write. */
class ArchiveReadersTest {
    @TempDir
    static Path directory;

    private static String site;

    @BeforeAll
    static void crawlAndExport() throws IOException {
        try (HarbourCrawl crawl = new HarbourCrawl("--data", directory.resolve("data"))) {
            site = crawl.site.url("");
            // The index comes first, so that the packages hold all that it names.
            crawl.out("export", "--format=cdxj", "--output", directory.resolve("index.cdxj"));
            crawl.out("export", "--format=wacz", "--output", directory.resolve("crawl.wacz"));
            crawl.out("export", "--format=wacz", "--site=127.0.0.1", "--output", directory.resolve("site.wacz"));
        }
    }

    @Test
    @NeedsTools({ExternalTool.CHROMIUM, ExternalTool.NPM})
    void warcioReadsItAndReplayWebPageReplaysIt() throws Exception {
        NodeScripts.test("replay.test.js", directory, directory.resolve("data/warc"), site);
    }

    @Test
    void jwarcValidatesTheFilesAndThoseInThePackages() throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                ValidateTool.class.getName()));
        try (Stream<Path> files = Files.list(directory.resolve("data/warc"))) {
            files.map(Path::toString).filter(name -> name.endsWith(".warc.gz")).forEach(command::add);
        }
        for (String name : List.of("crawl.wacz", "site.wacz")) {
            try (ZipFile zip = new ZipFile(directory.resolve(name).toFile())) {
                ZipEntry warc = zip.stream()
                        .filter(entry -> entry.getName().startsWith("archive/"))
                        .findFirst()
                        .orElseThrow();
                command.add(Files.write(
                                directory.resolve(name + ".warc.gz"),
                                zip.getInputStream(warc).readAllBytes())
                        .toString());
            }
        }

        Process validator =
                new ProcessBuilder(command).redirectErrorStream(true).start();
        String report = new String(validator.getInputStream().readAllBytes(), UTF_8);

        assertThat(validator.waitFor()).as(report).isZero();
    }

    @Test
    void theManifestHasTheHashOfEveryFile() throws IOException {
        try (ZipFile zip = new ZipFile(directory.resolve("crawl.wacz").toFile())) {
            Map<String, String> listed = new HashMap<>();
            for (Object resource :
                    new JsonObject(new String(read(zip, "datapackage.json"), UTF_8)).getJsonArray("resources")) {
                listed.put(((JsonObject) resource).getString("path"), ((JsonObject) resource).getString("hash"));
            }

            assertThat(listed).hasSize(zip.size() - 2);
            for (Map.Entry<String, String> file : listed.entrySet()) {
                assertThat(file.getValue())
                        .isEqualTo("sha256:" + Hashing.sha256().hashBytes(read(zip, file.getKey())));
            }
            assertThat(new String(read(zip, "pages/pages.jsonl"), UTF_8))
                    .hasLineCount(2)
                    .contains("\"title\":\"Harbour\"");
            assertThat(new String(read(zip, "pages/extraPages.jsonl"), UTF_8))
                    .contains("Tides")
                    .doesNotContain("style.css");
        }
    }

    private static byte[] read(ZipFile zip, String name) throws IOException {
        return zip.getInputStream(zip.getEntry(name)).readAllBytes();
    }
}
