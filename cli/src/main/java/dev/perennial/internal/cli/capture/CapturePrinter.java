package dev.perennial.internal.cli.capture;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNodeView;
import dev.perennial.internal.capture.CaptureListener;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.ProgressLine;
import dev.perennial.internal.core.format.JsonOutput;
import java.util.List;
import java.util.function.Supplier;

/** Prints a capture's progress and its report. */
final class CapturePrinter implements CaptureListener {
    private record ReportWithTree(@JsonUnwrapped CaptureReport report, List<TreeNodeView> tree) {}

    private final CommandInvocation invocation;
    private final boolean json;
    private ProgressLine progress;

    CapturePrinter(CommandInvocation invocation, boolean json) {
        this.invocation = invocation;
        this.json = json;
        progress = new ProgressLine(invocation);
    }

    @Override
    public void started() {
        progress = new ProgressLine(invocation);
    }

    @Override
    public void progress(Supplier<String> state) {
        progress.show(state);
    }

    @Override
    public void report(CaptureReport report, List<TreeNodeView> tree) {
        if (json) {
            invocation.out().println(JsonOutput.write(new ReportWithTree(report, tree)));
        } else {
            new CaptureReportPrinter(invocation.out(), report, tree).print();
        }
        invocation.out().flush();
    }
}
