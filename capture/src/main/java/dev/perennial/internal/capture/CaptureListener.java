package dev.perennial.internal.capture;

import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNodeView;
import java.util.List;
import java.util.function.Supplier;

/** Is told how a capture is going, on the thread that runs it. */
public interface CaptureListener {
    void started();

    /** May be called very often, so the text is made only if it is asked for. */
    void progress(Supplier<String> state);

    /** Also for a capture that is incomplete, or whose files could not be written. */
    void report(CaptureReport report, List<TreeNodeView> tree);
}
