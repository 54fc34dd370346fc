package dev.perennial.internal.simulator.compare;

import com.google.errorprone.annotations.FormatMethod;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.CrawlScore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The results of a policy comparison as text. */
public final class ScoreTable {
    private static final String ROW = "%-13s %11s %8s %10s %10s %9s %9s %13s";

    private ScoreTable() {}

    /** The curves give the last column: the fetches that each policy needs to be as fresh as the first entry. */
    public static List<String> lines(
            PolicyComparison comparison, List<PolicyComparison.Entry> entries, List<CostCurve> curves) {
        ChangeScenario scenario = comparison.scenario();
        List<String> lines = new ArrayList<>();
        lines.add(format(
                "%s: %,d pages over %s, with a budget of %,.0f revisits",
                PrintableText.of(scenario.name()),
                scenario.pages().size(),
                length(Duration.ofMillis(scenario.endMs() - scenario.startMs())),
                Math.floor(comparison.budget())));
        lines.add("");
        lines.add(format(
                ROW, "policy", "revisits", "budget", "staleness", "fragments", "age", "versions", "cost to match"));
        CrawlScore ours = entries.get(0).score();
        for (PolicyComparison.Entry entry : entries) {
            CrawlScore score = entry.score();
            String cost = curves.stream()
                    .filter(curve -> curve.comparedPolicy() == entry.comparedPolicy())
                    .map(curve -> cost(curve, ours))
                    .findFirst()
                    .orElse("");
            lines.add(format(
                            ROW,
                            entry.comparedPolicy().label(),
                            format("%,d", score.fetches()),
                            format("%.1f%%", 100 * score.fetches() / comparison.budget()),
                            format("%.5f", score.staleness()),
                            format("%.5f", score.fragmentStaleness()),
                            length(score.age()),
                            format("%.1f%%", 100 * score.versions()),
                            cost)
                    .stripTrailing());
        }
        ours.reportedFreshness().ifPresent(reported -> {
            lines.add("");
            lines.add(format("Perennial reported a freshness of %.3f; it was %.3f.", reported, 1 - ours.staleness()));
        });
        if (!curves.isEmpty()) {
            lines.add("Cost to match: the revisits that a policy needs for Perennial's staleness, over Perennial's.");
        }
        return lines;
    }

    private static String cost(CostCurve curve, CrawlScore ours) {
        OptionalDouble needed = curve.fetchesFor(ours.staleness(), CrawlScore::staleness);
        if (needed.isPresent()) {
            return format("%.2f", needed.getAsDouble() / ours.fetches());
        }
        CrawlScore costliest = curve.scores().get(curve.scores().size() - 1);
        return costliest.staleness() > ours.staleness() && ours.fetches() > 0
                ? format("over %.1f", Math.floor(10.0 * costliest.fetches() / ours.fetches()) / 10)
                : "-";
    }

    private static String length(Duration duration) {
        double seconds = duration.toMillis() / 1e3;
        if (seconds >= 86_400) {
            return format("%.1fd", seconds / 86_400);
        } else if (seconds >= 3600) {
            return format("%.1fh", seconds / 3600);
        }
        return seconds >= 60 ? format("%.1fm", seconds / 60) : format("%.1fs", seconds);
    }

    @FormatMethod
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
