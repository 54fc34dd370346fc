package dev.perennial.internal.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    private static final long END = 1_000_000;

    @TempDir
    Path dir;

    private Path trace;

    @BeforeEach
    void writeTrace() throws IOException {
        StringBuilder text = new StringBuilder("url\tcreated\tchanges\n");
        Random random = new Random(1);
        for (int page = 0; page < 20; page++) {
            String changes = random.longs(page * 3L, 1, END)
                    .distinct()
                    .sorted()
                    .mapToObj(Long::toString)
                    .collect(Collectors.joining(","));
            text.append("https://a.example/" + page + "\t0\t" + changes + "\n");
        }
        trace = Files.writeString(dir.resolve("a<b>&c.tsv"), text);
    }

    @Test
    void comparesPoliciesAndLogsTheSameVisitsEveryTime() throws Exception {
        Path visits = dir.resolve("visits.tsv");
        Path chart = dir.resolve("chart.svg");
        Perennial.Result result = simulate("--visits-out", visits, "--chart", chart);
        List<String> lines = Files.readAllLines(visits);

        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.out())
                .contains("a budget of 2,000 revisits", "nutch", "stormcrawler", "shadowed")
                .containsPattern(String.format(Locale.ROOT, "perennial +%,d ", lines.size()));
        assertThat(lines).hasSizeBetween(1900, 2000).allMatch(line -> line.matches("https://a.example/\\d+\t\\d+"));
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(chart.toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("a<b>&c.tsv", "perennial", "nutch");

        simulate("--visits-out", visits, "--policy", "perennial");
        assertThat(Files.readAllLines(visits)).isEqualTo(lines);
        simulate("--visits-out", visits, "--policy", "uniform");
        assertThat(Files.readAllLines(visits)).hasSize(2000).isNotEqualTo(lines);
    }

    @Test
    void simulatesASyntheticWebWithTheAimGiven() {
        String command = "simulate --synthetic churn-scroll --synthetic-pages 20 --every 7d --policy perennial --aim ";
        Perennial.Result fresh = Perennial.run((Object[]) (command + "freshness").split(" ", -1));
        Perennial.Result lasting = Perennial.run((Object[]) (command + "longevity").split(" ", -1));

        assertThat(lasting.out()).contains("churn-scroll: 20 pages").isNotEqualTo(fresh.out());
    }

    @ParameterizedTest
    @CsvSource({
        "--every, 0, above 0",
        "--every, 1ms, must come to between",
        "--end, 1700000000000, epoch seconds",
        "--policy, best, one of perennial",
        "--policy, optimum, only --synthetic",
        "--synthetic, poisson, either --trace",
        "--trace, missing.tsv, no such file",
        "--visits-out, missing/visits.tsv, does not exist"
    })
    void refusesWrongInputInOneLine(String flag, String value, String message) {
        Perennial.Result result = simulate(flag, value);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message).hasLineCount(1);
    }

    @Test
    void neverWritesOverTheTrace() {
        assertThat(simulate("--visits-out", trace).err()).contains("would overwrite the trace");
        assertThat(trace).isNotEmptyFile();
    }

    private Perennial.Result simulate(Object... more) {
        return Perennial.run(Stream.concat(
                        Stream.of("simulate", "--trace", trace, "--end", END, "--every", "10000s"), Stream.of(more))
                .toArray());
    }
}
