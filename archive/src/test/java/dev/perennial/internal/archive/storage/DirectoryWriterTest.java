package dev.perennial.internal.archive.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;

@Timeout(120)
class DirectoryWriterTest {
    @TempDir
    Path directory;

    private Instant now = Instant.parse("2026-03-09T10:07:13Z");

    private DirectoryWriter open(Settings settings) {
        return DirectoryWriter.open(directory, ArchiveConfig.from(settings), () -> now);
    }

    @Test
    void aLocationCanBeReadAtOnceAndForEver() throws IOException {
        List<Exchange> exchanges = List.of(WarcWriterProcess.exchange(10), WarcWriterProcess.exchange(100_000));
        List<RecordLocation> locations;
        try (DirectoryWriter archive = open(Settings.DEFAULTS)) {
            locations = archive.append(exchanges);
            assertThat(archive.read(locations.get(0)))
                    .isEqualTo(exchanges.get(0).getResponseMember());
        }

        assertThat(new DirectoryArchiveStore(directory).read(locations.get(1)))
                .isEqualTo(exchanges.get(1).getResponseMember());
        assertThat(files()).hasSize(1);
        assertThat(types(files().get(0))).containsExactly("warcinfo", "response", "request", "response", "request");
    }

    @Test
    void filesEndAtTheirSizeEvenWithinABatch() throws IOException {
        try (DirectoryWriter archive = open(Settings.DEFAULTS.with(WarcSettings.SIZE, "10KB"))) {
            archive.append(Collections.nCopies(6, WarcWriterProcess.exchange(3_000)));
        }

        assertThat(files()).hasSize(3).allSatisfy(file -> {
            assertThat(Files.size(file)).isLessThanOrEqualTo(10_000);
            assertThat(types(file)).containsExactly("warcinfo", "response", "request", "response", "request");
        });
    }

    @Test
    void filesEndAtTheirAge() {
        try (DirectoryWriter archive = open(Settings.DEFAULTS.with(WarcSettings.AGE, "1h"))) {
            String first = appendOne(archive).getFile();
            now = now.plusSeconds(3599);
            assertThat(appendOne(archive).getFile()).isEqualTo(first);
            now = now.plusSeconds(1);
            assertThat(appendOne(archive).getFile()).isNotEqualTo(first);
        }
    }

    @Test
    void writersInOneProcessShareTheDirectory() throws IOException {
        try (DirectoryWriter first = open(Settings.DEFAULTS)) {
            RecordLocation early = appendOne(first);
            try (DirectoryWriter second = open(Settings.DEFAULTS)) {
                assertThat(appendOne(second).getFile()).isNotEqualTo(early.getFile());
                assertThat(WarcRecords.read(second.read(early)).status()).isEqualTo(200);
            }
            assertThat(directory.resolve(early.getFile() + ".open")).exists();
        }
    }

    @Test
    void aLiveWritersFileIsLeftAloneAndAKilledOnesIsRepaired() throws Exception {
        Process writer = WarcWriterProcess.start(directory, "unlimited");
        try {
            assertThat(ask(writer, 100)).isEqualTo("ok");
            Path file = files().get(0);
            long whole = Files.size(file);
            Files.write(
                    file,
                    WarcWriterProcess.exchange(500)
                            .getResponseMember()
                            .substring(0, 300)
                            .toByteArray(),
                    APPEND);

            open(Settings.DEFAULTS).close();
            assertThat(file).hasSize(whole + 300);

            writer.destroyForcibly().waitFor();
            open(Settings.DEFAULTS).close();
            assertThat(files()).containsExactly(file);
            assertThat(file).hasSize(whole);
        } finally {
            writer.destroyForcibly().waitFor();
        }
    }

    @Test
    void withoutANoteAFileTornAnywhereKeepsItsWholeRecords() throws IOException {
        byte[] member = WarcWriterProcess.exchange(40).getResponseMember().toByteArray();
        byte[] twice =
                ByteBuffer.allocate(2 * member.length).put(member).put(member).array();
        Path file = directory.resolve("torn.warc.gz");
        for (int length = member.length; length <= twice.length; length++) {
            // A power cut may also leave the file at its full size, with zeros for what was lost.
            Files.write(file, Arrays.copyOf(Arrays.copyOf(twice, length), length % 2 == 0 ? length : length + 4096));
            Files.writeString(directory.resolve("torn.warc.gz.open"), "no note, just junk");
            boolean bothWhole = Arrays.equals(Arrays.copyOf(Files.readAllBytes(file), twice.length), twice)
                    && Files.size(file) >= twice.length;

            open(Settings.DEFAULTS).close();

            assertThat(file).as("torn at %d", length).hasSize(bothWhole ? twice.length : member.length);
        }
    }

    @Test
    void aRepairReadsOnlyWhatFollowsTheNote() throws IOException {
        Path file = directory.resolve("large.warc.gz");
        byte[] member = WarcWriterProcess.exchange(40).getResponseMember().toByteArray();
        // A hole is no gzip, so a repair that read it would cut everything off.
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw");
                OpenFileMarker marker = OpenFileMarker.create(file).orElseThrow()) {
            marker.recordDurableLength(1 << 30);
            sparse.seek(1 << 30);
            sparse.write(member);
            sparse.write(member, 0, 99);
        }

        open(Settings.DEFAULTS).close();

        assertThat(file).hasSize((1L << 30) + member.length);
    }

    @Test
    void aFileWithNoWholeRecordIsRemoved() throws IOException {
        Files.write(directory.resolve("a.warc.gz"), new byte[] {0x1f});
        Files.createFile(directory.resolve("a.warc.gz.open"));
        Files.createFile(directory.resolve("b.warc.gz.open"));

        open(Settings.DEFAULTS).close();

        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aWriteThatFindsNoRoomLeavesNoPartialRecordAndTheNextGoesOn() throws Exception {
        assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "a file size limit needs a POSIX shell");
        Process writer = WarcWriterProcess.start(directory, "200");
        try {
            assertThat(ask(writer, 100)).isEqualTo("ok");
            assertThat(ask(writer, 300_000)).contains("cannot write to the archive in", "the crawl waits");
            assertThat(ask(writer, 300_000)).contains("cannot write");
            assertThat(ask(writer, 100)).isEqualTo("ok");
            writer.getOutputStream().close();
            assertThat(writer.waitFor()).isZero();
        } finally {
            writer.destroyForcibly().waitFor();
        }

        assertThat(files())
                .hasSize(2)
                .allSatisfy(file -> assertThat(types(file)).containsExactly("warcinfo", "response", "request"));
    }

    @Test
    void aBadLocationOrDirectoryIsRefusedPlainly() throws IOException {
        try (DirectoryWriter archive = open(Settings.DEFAULTS)) {
            RecordLocation good = appendOne(archive);

            assertThatThrownBy(() -> archive.read(
                            good.toBuilder().setFile("../x.warc.gz").build()))
                    .hasMessageContaining("does not name a WARC file");
            assertThatThrownBy(() ->
                            archive.read(good.toBuilder().setLength(1 << 28).build()))
                    .hasMessageContaining("has no record of");
        }
        Path file = files().get(0);
        assertThatThrownBy(() -> DirectoryWriter.open(file, ArchiveConfig.from(Settings.DEFAULTS), () -> now))
                .isInstanceOf(InputException.class)
                .hasMessageEndingWith("a file is in the way");
    }

    private static RecordLocation appendOne(DirectoryWriter archive) {
        return archive.append(List.of(WarcWriterProcess.exchange(10))).get(0);
    }

    private static String ask(Process writer, int payloadBytes) throws IOException {
        Writer in = writer.outputWriter(UTF_8);
        in.write(payloadBytes + "\n");
        in.flush();
        BufferedReader out = writer.inputReader(UTF_8);
        return out.readLine();
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }

    private static List<String> types(Path file) throws IOException {
        try (WarcReader reader = new WarcReader(file)) {
            return reader.records().map(WarcRecord::type).toList();
        }
    }
}
