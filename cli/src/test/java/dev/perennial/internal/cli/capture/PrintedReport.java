package dev.perennial.internal.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.perennial.internal.cli.Perennial.Result;
import dev.perennial.internal.core.url.WebUrl;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;
import org.netpreserve.jwarc.WarcTargetRecord;

/** What {@code capture --json} printed. */
record PrintedReport(JsonNode json) {
    static PrintedReport of(Result result, int status) throws IOException {
        assertThat(result.status()).as(result.err()).isEqualTo(status);
        return new PrintedReport(new ObjectMapper().readTree(result.out()));
    }

    List<Integer> counts(String... names) {
        return Stream.of(names).map(name -> json.required(name).intValue()).toList();
    }

    String text(String name) {
        JsonNode value = json.required(name);
        return value.isTextual() ? value.asText() : value.toString();
    }

    /** Each node as its path, or its number of pages if it is folded, then its state and its parent's id. */
    List<String> tree() {
        return json.get("tree")
                .valueStream()
                .map(node -> (node.has("url") ? pathOf(node.get("url").asText()) : node.get("pages")) + " "
                        + node.get("state").asText() + " " + node.path("parent").asText("-"))
                .toList();
    }

    /** The records of the WACZ, each as its type and path. */
    List<String> records() throws IOException {
        List<String> records = new ArrayList<>();
        try (ZipFile zip = new ZipFile(text("wacz"));
                WarcReader warc = new WarcReader(zip.getInputStream(zip.getEntry("archive/site.warc.gz")))) {
            for (WarcRecord record : warc) {
                records.add(record.type() + " " + pathOf(((WarcTargetRecord) record).target()));
            }
        }
        return records;
    }

    private static String pathOf(String url) {
        return WebUrl.parse(url).orElseThrow().pathAndQuery();
    }
}
