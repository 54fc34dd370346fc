package dev.perennial.internal.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.RecordKind;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.Visit;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An index of every capture, in the CDXJ format of pywb and ReplayWeb.page. */
public final class CdxjExport {
    /** The format gives its numbers as strings. */
    private record Fields(
            String url,
            String mime,
            @Nullable String status,
            String digest,
            String length,
            String offset,
            String filename) {}

    private CdxjExport() {}

    /** Sorts in files under {@code scratch}, and returns the number of captures. */
    public static long export(ExportSelection selection, ArchiveStore archive, Path scratch, OutputStream out)
            throws IOException {
        LineSorter lines = new LineSorter(scratch);
        selection.forEachUrl(true, url -> {
            Iterator<Visit> visits =
                    selection.index().visits(url, selection.untilMs()).iterator();
            while (visits.hasNext()) {
                for (Capture capture : visits.next().getCapturesList()) {
                    Optional<RecordLocation> location = archive.locate(capture.getLocation());
                    if (location.isPresent()) {
                        lines.add(line(capture, location.get()));
                    }
                }
            }
        });
        Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        long count = lines.drain(line -> writer.append(line).append('\n'));
        writer.flush();
        return count;
    }

    static String line(Capture capture, RecordLocation location) {
        String mime = capture.getMediaType().isEmpty() ? "unk" : capture.getMediaType();
        // Replay tools would pass a 304 on to the browser. Without a status they use that of the original.
        boolean hasStatus = capture.getKind() != RecordKind.RECORD_KIND_REVISIT_NOT_MODIFIED;
        Fields fields = new Fields(
                capture.getUrl(),
                capture.getKind() == RecordKind.RECORD_KIND_RESPONSE ? mime : "warc/revisit",
                hasStatus ? String.valueOf(capture.getHttpStatus()) : null,
                WarcRecords.digestText(capture.getPayloadDigest()),
                String.valueOf(location.getLength()),
                String.valueOf(location.getOffset()),
                location.getFile());
        return searchKey(capture.getUrl()) + " " + Timestamps.stamp(capture.getDateMs()) + " "
                + JsonOutput.write(fields);
    }

    /** The SURT form by which ReplayWeb.page looks a URL up. Unlike jwarc's, it keeps a trailing slash. */
    static String searchKey(String canonical) {
        WebUrl url = WebUrl.parse(canonical.toLowerCase(Locale.ROOT)).orElseThrow();
        List<String> labels =
                Arrays.asList(url.host().replaceFirst("^www\\d*\\.", "").split("\\.", -1));
        Collections.reverse(labels);
        String port = url.port() == (url.isHttps() ? 443 : 80) ? "" : ":" + url.port();
        String query = url.query()
                .filter(text -> !text.isEmpty())
                .map(text -> Arrays.stream(text.split("&", -1)).sorted().collect(Collectors.joining("&", "?", "")))
                .orElse("");
        return String.join(",", labels) + port + ")" + url.path() + query;
    }
}
