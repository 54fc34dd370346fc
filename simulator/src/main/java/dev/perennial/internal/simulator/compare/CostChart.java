package dev.perennial.internal.simulator.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.xml.XmlEscapers;
import dev.perennial.internal.simulator.replay.CrawlScore;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Staleness against revisits, on logarithmic axes, as SVG. */
public final class CostChart {
    private static final int LEFT = 80;
    private static final int RIGHT = 600;
    private static final int TOP = 50;
    private static final int BOTTOM = 400;
    private static final int TICKS = 5;

    /** The Okabe-Ito colours, which people with any common colour blindness can tell apart, and a grey. */
    private static final Map<ComparedPolicy, String> COLOURS = Map.of(
            ComparedPolicy.PERENNIAL, "#000000",
            ComparedPolicy.UNIFORM, "#0072b2",
            ComparedPolicy.NUTCH, "#d55e00",
            ComparedPolicy.STORMCRAWLER, "#009e73",
            ComparedPolicy.LAMBDACRAWL, "#cc79a7",
            ComparedPolicy.PROPORTIONAL, "#e69f00",
            ComparedPolicy.BATCH, "#56b4e9",
            ComparedPolicy.SHADOWED, "#999999",
            ComparedPolicy.OPTIMUM, "#b8ad00");

    /** Maps values to pixels. */
    private record Axis(double min, double max, int from, int to) {
        static Axis over(DoubleSummaryStatistics values, int from, int to) {
            return values.getCount() == 0
                    ? new Axis(0.1, 1, from, to)
                    : new Axis(values.getMin() / 1.05, values.getMax() * 1.05, from, to);
        }

        long at(double value) {
            return Math.round(from + (to - from) * Math.log(value / min) / Math.log(max / min));
        }

        /** Rounded to two digits. */
        BigDecimal tick(int index) {
            return new BigDecimal(min * Math.pow(max / min, (index + 0.5) / TICKS), new MathContext(2));
        }
    }

    private final StringBuilder svg = new StringBuilder();
    private final Axis xAxis;
    private final Axis yAxis;

    private CostChart(List<CrawlScore> all) {
        xAxis = Axis.over(all.stream().mapToDouble(CrawlScore::fetches).summaryStatistics(), LEFT, RIGHT);
        yAxis = Axis.over(all.stream().mapToDouble(CrawlScore::staleness).summaryStatistics(), BOTTOM, TOP);
    }

    public static String draw(String title, List<CostCurve> curves) {
        CostChart chart =
                new CostChart(curves.stream().flatMap(CostChart::drawable).toList());
        chart.frame(title);
        for (int i = 0; i < curves.size(); i++) {
            chart.curve(curves.get(i), TOP + 10 + 22 * i);
        }
        return chart.svg.append("</svg>\n").toString();
    }

    private static Stream<CrawlScore> drawable(CostCurve curve) {
        return curve.scores().stream().filter(score -> score.fetches() > 0 && score.staleness() > 0);
    }

    private void frame(String title) {
        svg.append("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 460' font-family='sans-serif'")
                .append(" font-size='13'>\n<rect width='760' height='460' fill='white'/>\n");
        text(LEFT, 22, "start", title);
        text(LEFT, TOP - 8, "end", "staleness");
        text((LEFT + RIGHT) / 2, BOTTOM + 44, "middle", "revisits");
        for (int i = 0; i < TICKS; i++) {
            long x = xAxis.at(xAxis.tick(i).doubleValue());
            long y = yAxis.at(yAxis.tick(i).doubleValue());
            line("#dddddd", 1, x + "," + TOP + " " + x + "," + BOTTOM);
            line("#dddddd", 1, LEFT + "," + y + " " + RIGHT + "," + y);
            text(x, BOTTOM + 20, "middle", xAxis.tick(i).toPlainString());
            text(LEFT - 8, y + 4, "end", yAxis.tick(i).toPlainString());
        }
    }

    private void curve(CostCurve curve, int legendY) {
        String colour = requireNonNull(COLOURS.get(curve.comparedPolicy()));
        int width = curve.comparedPolicy() == ComparedPolicy.PERENNIAL ? 4 : 2;
        line(
                colour,
                width,
                drawable(curve)
                        .map(score -> xAxis.at((double) score.fetches()) + "," + yAxis.at(score.staleness()))
                        .collect(Collectors.joining(" ")));
        line(colour, width, (RIGHT + 16) + "," + legendY + " " + (RIGHT + 40) + "," + legendY);
        text(RIGHT + 48, legendY + 4, "start", curve.comparedPolicy().label());
    }

    private void line(String colour, int width, String points) {
        svg.append("<polyline fill='none' stroke='" + colour + "' stroke-width='" + width + "' points='" + points
                + "'/>\n");
    }

    private void text(long x, long y, String anchor, String text) {
        String escaped = XmlEscapers.xmlContentEscaper().escape(text);
        svg.append("<text x='" + x + "' y='" + y + "' text-anchor='" + anchor + "'>" + escaped + "</text>\n");
    }
}
