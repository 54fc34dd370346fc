package dev.perennial.internal.cli.release;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNode;
import dev.perennial.internal.archive.format.Json;
import dev.perennial.internal.console.read.Captures;
import dev.perennial.internal.console.read.Change;
import dev.perennial.internal.console.read.ChangeFeed;
import dev.perennial.internal.console.read.DeadLetterList;
import dev.perennial.internal.console.read.Diff;
import dev.perennial.internal.console.read.Operator;
import dev.perennial.internal.console.read.Page;
import dev.perennial.internal.console.read.PageVisit;
import dev.perennial.internal.console.read.Pages;
import dev.perennial.internal.console.read.Site;
import dev.perennial.internal.console.read.Sites;
import dev.perennial.internal.console.read.Status;
import dev.perennial.internal.console.read.Versions;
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
            entry("status", Status.class),
            entry("site", Site.class),
            entry("sites", Sites.Listing.class),
            entry("page", Page.class),
            entry("pages", Pages.Listing.class),
            entry("visit", PageVisit.class),
            entry("visits", Versions.Listing.class),
            entry("diff", Diff.class),
            entry("change", Change.class),
            entry("changes", ChangeFeed.Listing.class),
            entry("capture", CaptureReport.class),
            entry("captures", Captures.Listing.class),
            entry("capture-node", TreeNode.class),
            entry("capture-tree", Captures.Nodes.class),
            entry("dead-letter", DeadLetterList.Letter.class),
            entry("receipt", Operator.Receipt.class),
            entry("seeded", Operator.Seeded.class));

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
        ReleaseFixtures.assertPinsHold("json-keys.txt", JsonRecordFacts.of(JSON_OUTPUTS, Json::write));
    }

    /** These enums are turned into strings early and are not all public, so each is found by its constants. */
    @Test
    void keepsEnumsThatBecomeJsonStrings() throws IOException {
        List<Set<String>> enums = ProductClasses.named(name -> !name.contains("Test") && !name.contains(".testkit."))
                .filter(Class::isEnum)
                .map(type -> wordsOf(Json.write(type.getEnumConstants())))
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
