package dev.perennial.internal.admin.capture;

import dev.perennial.internal.archive.capture.CaptureLog;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.GraphMl;
import dev.perennial.internal.archive.capture.TreeNodeView;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.store.RowStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The reports of site captures. */
public final class CaptureQueries {
    /** Goes on from the cursor, which is absent at the end. */
    public record Listing(
            List<CaptureReport> captures, @Nullable String cursor) {}

    public record Nodes(List<TreeNodeView> nodes) {}

    private static final int LONGEST_ID = 100;

    private final CaptureLog log;

    public CaptureQueries(RowStore store) {
        log = new CaptureLog(store);
    }

    /** Newest first. */
    public Listing list(Optional<String> cursor, int limit) {
        List<CaptureSummary> read = log.list(cursor, limit + 1);
        return new Listing(
                read.stream().limit(limit).map(CaptureReport::of).toList(),
                read.size() > limit ? read.get(limit).getId() : null);
    }

    public CaptureReport get(String id) {
        return CaptureReport.of(summary(id));
    }

    public Nodes tree(String id, int from, int limit) {
        return new Nodes(TreeNodeView.of(log.tree(summary(id).getId(), from, limit), from));
    }

    public byte[] graphMl(String id) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            GraphMl.write(log.tree(id, 0, summary(id).getTreeNodes()), out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    private CaptureSummary summary(String id) {
        return log.get(id)
                .orElseThrow(() -> new NotFoundException("there is no capture " + PrintableText.of(id, LONGEST_ID)));
    }
}
