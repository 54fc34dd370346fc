package dev.perennial.internal.cli.capture;

import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNodeView;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.cli.output.LabelledLines;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteTreeNode;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A capture's report for the terminal. */
final class CaptureReportPrinter {
    private static final int MOST_NODES = 40;
    private static final int MOST_SIBLINGS = 10;
    private static final int DEEPEST = 8;

    private final PrintStream out;
    private final CaptureReport report;
    private final List<TreeNodeView> tree;
    private int printed;

    CaptureReportPrinter(PrintStream out, CaptureReport report, List<TreeNodeView> tree) {
        this.out = out;
        this.report = report;
        this.tree = tree;
    }

    void print() {
        LabelledLines lines = new LabelledLines(out);
        lines.line("Capture", report.id() + " of " + report.url());
        lines.line("Incomplete", report.stopped());
        lines.line(
                "Strategy",
                report.strategy() + (report.schedule() == null ? "" : ", " + report.schedule()) + ", planned "
                        + report.planned());
        lines.line(
                "Pages",
                HumanFormat.count(report.pages()) + " within " + HumanFormat.span(report.spanSeconds())
                        + (report.limit() == null
                                ? ""
                                : "; the limit of " + HumanFormat.count(report.limit()) + " left others out"));
        lines.line(
                "Coherence",
                report.unverified() == report.pages()
                        ? "not verified"
                        : counts(Map.of(
                                        "coherent",
                                        report.coherent(),
                                        "incoherent",
                                        report.incoherent(),
                                        "unverified",
                                        report.unverified()))
                                + (report.schedule() == null ? ", since the previous capture" : ""));
        lines.line(
                "Blur",
                String.format(Locale.ROOT, "%.3g expected changes, %.3g a page", report.blur(), report.averageBlur()));
        lines.line("Rates", counts(report.rates()));
        lines.line(
                "Previous",
                report.previous() == null
                        ? "none"
                        : String.format(
                                Locale.ROOT,
                                "%s: %,d new, %,d changed, %,d gone, %,d unchanged",
                                report.previous(),
                                report.added(),
                                report.changed(),
                                report.gone(),
                                report.unchanged()));
        lines.line("Other hosts", counts(Map.of("requisites", report.offsiteRequisites())));
        lines.line("Skipped", counts(report.skipped()));
        lines.line("WACZ", report.wacz());
        lines.line("GraphML", report.graphml());
        out.println();
        print(tree.get(0), 0);
    }

    private void print(TreeNodeView node, int depth) {
        printed++;
        out.println("  ".repeat(depth) + PrintableText.of(describe(node, depth)));
        int first = Objects.requireNonNullElse(node.firstChild(), 0);
        int shown = 0;
        for (; shown < node.children() && shown < MOST_SIBLINGS && depth < DEEPEST && printed < MOST_NODES; shown++) {
            print(tree.get(first + shown), depth + 1);
        }
        if (shown < node.children()) {
            List<TreeNodeView> rest = tree.subList(first + shown, first + node.children());
            out.printf(
                    Locale.ROOT,
                    "%s... %,d more with %,d changes%n",
                    "  ".repeat(depth + 1),
                    rest.size(),
                    rest.stream().mapToInt(TreeNodeView::changes).sum());
        }
    }

    private String describe(TreeNodeView node, int depth) {
        if (node.url() == null) {
            return HumanFormat.count(node.pages(), "page")
                    + (report.unverified() == report.pages() && report.previous() == null ? "" : " unchanged");
        }
        String origin = WebUrl.parse(report.url()).orElseThrow().origin();
        String name =
                depth > 0 && node.url().startsWith(origin + "/") ? node.url().substring(origin.length()) : node.url();
        return node.state() == SiteTreeNode.State.STATE_UNCHANGED
                ? name
                : name + "  [" + HumanFormat.words(node.state()) + (node.incoherent() ? ", incoherent]" : "]");
    }

    private static String counts(Map<String, Integer> counts) {
        Map<String, Long> some = new TreeMap<>();
        counts.forEach((name, count) -> some.put(name, (long) count));
        some.values().removeIf(count -> count == 0);
        return HumanFormat.countsByName(some);
    }
}
