package dev.perennial.internal.cli.release;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.admin.capture.CaptureQueries;
import dev.perennial.internal.admin.control.CrawlControl;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.ChangeView;
import dev.perennial.internal.admin.feed.DeadLetterList;
import dev.perennial.internal.admin.page.PageQueries;
import dev.perennial.internal.admin.page.PageView;
import dev.perennial.internal.admin.page.PageVisit;
import dev.perennial.internal.admin.page.VersionDiff;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.admin.site.SiteView;
import dev.perennial.internal.admin.status.CrawlStatus;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNodeView;
import dev.perennial.internal.core.format.JsonOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nothing that the release offered is lost. The pins that need a crawl are checked in the upgrade tests. */
class ReleasePinsTest {
    private static final Map<String, Class<?>> JSON_OUTPUTS = Map.ofEntries(
            entry("status", CrawlStatus.class),
            entry("site", SiteView.class),
            entry("sites", SiteQueries.Listing.class),
            entry("page", PageView.class),
            entry("pages", PageQueries.Listing.class),
            entry("visit", PageVisit.class),
            entry("visits", VersionQueries.Listing.class),
            entry("diff", VersionDiff.class),
            entry("change", ChangeView.class),
            entry("changes", ChangeFeed.Listing.class),
            entry("capture", CaptureReport.class),
            entry("captures", CaptureQueries.Listing.class),
            entry("capture-node", TreeNodeView.class),
            entry("capture-tree", CaptureQueries.Nodes.class),
            entry("dead-letter", DeadLetterList.DeadLetterView.class),
            entry("receipt", CrawlControl.Receipt.class),
            entry("seeded", CrawlControl.Seeded.class));

    @Test
    void keepsCommandsFlagsVariablesAndLogKeys(@TempDir Path scratch) throws IOException {
        ReleaseFixtures.assertPinsHold("command-line.txt", CommandLineFacts.read(scratch));
    }

    @Test
    void keepsProtobufFields() throws Exception {
        ReleaseFixtures.assertPinsHold("protobuf.txt", ProtobufFacts.read());
    }

    @Test
    void keepsJsonKeysAndEnumValues() throws IOException {
        ReleaseFixtures.assertPinsHold("json-keys.txt", JsonRecordFacts.of(JSON_OUTPUTS, JsonOutput::write));
    }

    /** These enums are turned into strings early and are not all public, so each is found by its constants. */
    @Test
    void keepsEnumsThatBecomeJsonStrings() throws IOException {
        List<Set<String>> enums = ProductClasses.named(name -> !name.contains("Test") && !name.contains(".testkit."))
                .filter(Class::isEnum)
                .map(type -> wordsOf(JsonOutput.write(type.getEnumConstants())))
                .toList();

        assertThat(Files.readAllLines(ReleaseFixtures.file("pins/json-words.txt")))
                .isNotEmpty()
                .allMatch(
                        pin -> enums.stream()
                                .anyMatch(words -> words.containsAll(wordsOf(pin.substring(pin.indexOf('['))))),
                        "the constants of one enum");
    }

    private static Set<String> wordsOf(String jsonArray) {
        return JsonFacts.parse(jsonArray).valueStream().map(JsonNode::asText).collect(Collectors.toSet());
    }
}
