package dev.perennial.internal.simulator.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceReaderTest {
    private static final String HEADER = "url\tcreated\tchanges\n";
    private static final String TRACE =
            HEADER + "https://a.example/é\t10\t20,30,500\nhttps://a.example/b\t10\t\nlate\t200\t\n";

    @TempDir
    Path dir;

    @Test
    void readsTheSameHoweverItWasSaved() throws IOException {
        Path zipped = dir.resolve("zipped");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
            out.write(TRACE.getBytes(UTF_8));
        }
        List<Path> files = List.of(
                zipped,
                Files.writeString(dir.resolve("windows"), "\uFEFF" + TRACE.replace("\n", "\r\n") + "\r\n"),
                Files.writeString(dir.resolve("wide"), TRACE, StandardCharsets.UTF_16),
                Files.writeString(
                        dir.resolve("trimmed"), TRACE.replace("\t\n", "\n").strip()),
                Files.writeString(dir.resolve("quoted"), TRACE.replace("20,30,500", "\"20,30,500\"")));

        for (Path file : files) {
            List<PageHistory> pages = TraceReader.read(file, 100).pages();
            assertThat(pages)
                    .extracting(PageHistory::url)
                    .containsExactly("https://a.example/é", "https://a.example/b");
            assertThat(pages).extracting(PageHistory::changes).containsExactly(2, 0);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,1,2 | line 2: expected 3 fields",
                "a>soon>2 | line 2: 'soon' is not a time",
                "a>1700000000000> | is not a time in epoch seconds",
                "a>5>7,6 | line 2: changes must ascend",
                "a>5>5 | come after the creation",
                "a>1>;a>2> | line 3: a is listed twice",
                "a>500> | no page created before --end"
            })
    void namesTheLineAndTheProblem(String lines, String message) throws IOException {
        Path file = Files.writeString(
                dir.resolve("bad"), HEADER + lines.replace('>', '\t').replace(';', '\n'));

        assertThatThrownBy(() -> TraceReader.read(file, 100))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesAFileThatIsCutOffEndlessOrNoTrace() throws IOException {
        Path cut = Files.write(dir.resolve("cut"), new byte[] {0x1f, (byte) 0x8b, 8, 0});
        Path endless = Files.writeString(dir.resolve("endless"), "x".repeat(17 << 20));
        Path empty = Files.writeString(dir.resolve("empty"), "");

        assertThatThrownBy(() -> TraceReader.read(cut, 100)).hasMessageContaining("is cut off");
        assertThatThrownBy(() -> TraceReader.read(endless, 100)).hasMessageContaining("at most 16 MiB");
        assertThatThrownBy(() -> TraceReader.read(empty, 100)).hasMessageContaining("line 1: the header");
    }
}
