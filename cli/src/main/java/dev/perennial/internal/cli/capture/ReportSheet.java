package dev.perennial.internal.cli.capture;

import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNode;
import dev.perennial.internal.cli.text.Sheet;
import dev.perennial.internal.cli.text.Wording;
import dev.perennial.internal.core.text.Printable;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.SiteTreeNode;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A capture's report for the terminal. */
final class ReportSheet {
    private static final int MOST_NODES = 40;
    private static final int MOST_SIBLINGS = 10;
    private static final int DEEPEST = 8;

    private final PrintStream out;
    private final CaptureReport report;
    private final List<TreeNode> tree;
    private int printed;

    ReportSheet(PrintStream out, CaptureReport report, List<TreeNode> tree) {
        this.out = out;
        this.report = report;
        this.tree = tree;
    }

    void print() {
        Sheet sheet = new Sheet(out);
        sheet.line("Capture", report.id() + " of " + report.url());
        sheet.line("Incomplete", report.stopped());
        sheet.line(
                "Strategy",
                report.strategy() + (report.schedule() == null ? "" : ", " + report.schedule()) + ", planned "
                        + report.planned());
        sheet.line(
                "Pages",
                Wording.count(report.pages()) + " within " + Wording.span(report.spanSeconds())
                        + (report.limit() == null
                                ? ""
                                : "; the limit of " + Wording.count(report.limit()) + " left others out"));
        sheet.line(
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
        sheet.line(
                "Blur",
                String.format(Locale.ROOT, "%.3g expected changes, %.3g a page", report.blur(), report.averageBlur()));
        sheet.line("Rates", counts(report.rates()));
        sheet.line(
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
        sheet.line("Other hosts", counts(Map.of("requisites", report.offsiteRequisites())));
        sheet.line("Skipped", counts(report.skipped()));
        sheet.line("WACZ", report.wacz());
        sheet.line("GraphML", report.graphml());
        out.println();
        print(tree.get(0), 0);
    }

    private void print(TreeNode node, int depth) {
        printed++;
        out.println("  ".repeat(depth) + Printable.of(describe(node, depth)));
        int first = Objects.requireNonNullElse(node.firstChild(), 0);
        int shown = 0;
        for (; shown < node.children() && shown < MOST_SIBLINGS && depth < DEEPEST && printed < MOST_NODES; shown++) {
            print(tree.get(first + shown), depth + 1);
        }
        if (shown < node.children()) {
            List<TreeNode> rest = tree.subList(first + shown, first + node.children());
            out.printf(
                    Locale.ROOT,
                    "%s... %,d more with %,d changes%n",
                    "  ".repeat(depth + 1),
                    rest.size(),
                    rest.stream().mapToInt(TreeNode::changes).sum());
        }
    }

    private String describe(TreeNode node, int depth) {
        if (node.url() == null) {
            return Wording.count(node.pages(), "page")
                    + (report.unverified() == report.pages() && report.previous() == null ? "" : " unchanged");
        }
        String origin = WebUrl.parse(report.url()).orElseThrow().origin();
        String name =
                depth > 0 && node.url().startsWith(origin + "/") ? node.url().substring(origin.length()) : node.url();
        return node.state() == SiteTreeNode.State.STATE_UNCHANGED
                ? name
                : name + "  [" + Wording.words(node.state()) + (node.incoherent() ? ", incoherent]" : "]");
    }

    private static String counts(Map<String, Integer> counts) {
        Map<String, Long> some = new TreeMap<>();
        counts.forEach((name, count) -> some.put(name, (long) count));
        some.values().removeIf(count -> count == 0);
        return Wording.tally(some);
    }
}
