package dev.perennial.internal.parser;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.RecordLocation;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a batch's records, and remembers where until the batch is done, so that a retry does not write them again. */
final class BatchArchiver {
    private static final ByteString GZIP_MAGIC = ByteString.fromHex("1f8b08");

    /** Only batches that were given up leave anything behind. */
    private static final int MAX_REMEMBERED = 20_000;

    private final ArchiveWriter archive;
    private final Map<Capture, RecordLocation> written = new HashMap<>();

    BatchArchiver(ArchiveWriter archive) {
        this.archive = archive;
    }

    void archive(List<FetchResult> batch) {
        if (written.size() > MAX_REMEMBERED) {
            written.clear();
        }
        Map<Capture, Exchange> unwritten = new LinkedHashMap<>();
        for (FetchResult result : batch) {
            for (Exchange exchange : result.getExchangesList()) {
                requireGzipMembers(exchange);
                if (!written.containsKey(exchange.getCapture())) {
                    unwritten.put(exchange.getCapture(), exchange);
                }
            }
        }
        if (!unwritten.isEmpty()) {
            Iterator<RecordLocation> locations =
                    archive.append(List.copyOf(unwritten.values())).iterator();
            unwritten.keySet().forEach(capture -> written.put(capture, locations.next()));
        }
    }

    /** The captures of a result that was archived, with their locations. */
    List<Capture> captures(FetchResult result) {
        return result.getExchangesList().stream()
                .map(Exchange::getCapture)
                .map(capture -> capture.toBuilder()
                        .setLocation(requireNonNull(written.get(capture)))
                        .build())
                .toList();
    }

    void forget(List<FetchResult> batch) {
        batch.forEach(result -> result.getExchangesList().forEach(exchange -> written.remove(exchange.getCapture())));
    }

    /** Anything else in a WARC file would stop its readers there. */
    private static void requireGzipMembers(Exchange exchange) {
        ByteString request = exchange.getRequestMember();
        if (!exchange.getResponseMember().startsWith(GZIP_MAGIC)
                || !(request.isEmpty() || request.startsWith(GZIP_MAGIC))) {
            throw new IllegalArgumentException("a record of the fetch result is not a gzip member");
        }
    }
}
