package dev.perennial.internal.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SortedIndexTest {
    @TempDir
    Path scratch;

    @Test
    void sortsMoreRunsThanItOpensAtOnceAndLeavesNoFile() throws IOException {
        List<String> lines =
                new Random(6).ints(3_000, 0, 2_000).mapToObj(i -> "é" + i).toList();
        LineSorter sorter = new LineSorter(scratch, 40);
        for (String line : lines) {
            sorter.add(line);
        }

        List<String> sorted = new ArrayList<>();
        assertThat(sorter.drain(sorted::add)).isEqualTo(lines.size());
        assertThat(sorted).isEqualTo(lines.stream().sorted().toList());
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void theSummaryPointsAtEachBlockByItsFirstKey() throws IOException {
        LineSorter sorter = new LineSorter(scratch);
        for (int i = 1000; i < 3500; i++) {
            sorter.add("org,example)/" + i + " 20260301000000000 {}");
        }
        ZipNumIndex.write(sorter, scratch);

        List<String> summary = Files.readAllLines(scratch.resolve(ZipNumIndex.SUMMARY));
        assertThat(summary).hasSize(4);
        Matcher last = Pattern.compile("(.*) \\{\"offset\":(\\d+),\"length\":(\\d+),.*")
                .matcher(summary.get(3));
        assertThat(last.matches()).isTrue();
        byte[] blocks = Files.readAllBytes(scratch.resolve(ZipNumIndex.BLOCKS));
        try (GZIPInputStream block = new GZIPInputStream(
                new ByteArrayInputStream(blocks, Integer.parseInt(last.group(2)), Integer.parseInt(last.group(3))))) {
            assertThat(new String(block.readAllBytes(), UTF_8))
                    .startsWith(last.group(1))
                    .startsWith("org,example)/3000 ")
                    .hasLineCount(500);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            https://www.Example.org/ org,example)/
            http://www2.example.org:8080/A/?b=2&a=1 org,example:8080)/a/?a=1&b=2
            http://127.0.0.1:81/x? 1,0,0,127:81)/x
            """)
    void searchKeys(String url, String key) {
        assertThat(CdxjExport.searchKey(url)).isEqualTo(key);
    }
}
