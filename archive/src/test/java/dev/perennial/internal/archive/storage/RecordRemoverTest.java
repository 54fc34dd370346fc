package dev.perennial.internal.archive.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;

class RecordRemoverTest {
    private static final InstantSource CLOCK = InstantSource.system();

    private final SplittableRandom random = new SplittableRandom(15);
    private final WarcRecords records = new WarcRecords(random);

    @TempDir
    Path directory;

    private ArchiveStore archive;

    @BeforeEach
    void open() {
        archive = new DirectoryArchiveStore(directory);
    }

    @Test
    void locationsStayValidThroughManyRemovalsUntilNothingIsLeft() throws IOException {
        List<Exchange> exchanges =
                IntStream.range(0, 60).mapToObj(this::exchange).toList();
        List<RecordLocation> locations = write(exchanges);
        String name = locations.get(0).getFile();
        Path file = directory.resolve(name);
        Set<String> removed = new HashSet<>();
        while (removed.size() < exchanges.size()) {
            random.ints(9, 0, exchanges.size()).forEach(number -> removed.add(url(number)));
            remove(name, removed);

            ByteString bytes = ByteString.copyFrom(Files.readAllBytes(file));
            for (int i = 0; i < exchanges.size(); i++) {
                RecordLocation location = locations.get(i);
                if (removed.contains(url(i))) {
                    assertThat(archive.locate(location)).isEmpty();
                    assertThatThrownBy(() -> archive.read(location)).isInstanceOf(RecordRemovedException.class);
                } else {
                    int offset = (int) archive.locate(location).orElseThrow().getOffset();
                    assertThat(archive.read(location))
                            .isEqualTo(exchanges.get(i).getResponseMember())
                            .isEqualTo(bytes.substring(offset, offset + (int) location.getLength()));
                }
            }
            try (WarcReader reader = new WarcReader(file)) {
                assertThat(reader.records().map(WarcRecord::type).toList())
                        .startsWith("warcinfo")
                        .hasSize(1 + 2 * (exchanges.size() - removed.size()));
            }
        }
        assertThat(Files.size(file)).isLessThan(500);
    }

    @Test
    void aReaderKeepsTheFileAsItOpenedIt() throws IOException {
        List<RecordLocation> locations = write(List.of(exchange(0), exchange(1)));
        String name = locations.get(0).getFile();
        byte[] before = Files.readAllBytes(directory.resolve(name));
        try (ArchiveStore.WarcFile opened = archive.file(name)) {
            remove(name, Set.of(url(0)));
            assertThat(opened.bytes().read()).isEqualTo(before);
            assertThat(opened.locate(locations.get(1))).contains(locations.get(1));
        }
        assertThat(archive.locate(locations.get(1)).orElseThrow().getOffset())
                .isLessThan(locations.get(1).getOffset());
    }

    @Test
    void aWriterFinishesItsFileWhenAskedAndGoesOnInAnother() {
        try (ArchiveWriter writer = archive.openWriter(ArchiveConfig.from(Settings.DEFAULTS), CLOCK);
                RecordRemover remover = archive.tryOpenRemover(CLOCK).orElseThrow()) {
            String name = writer.append(List.of(exchange(0))).get(0).getFile();
            assertThat(archive.tryOpenRemover(CLOCK)).isEmpty();
            assertThat(remover.tryFinish(name)).isFalse();

            assertThat(writer.append(List.of(exchange(1))).get(0).getFile()).isNotEqualTo(name);
            assertThat(remover.tryFinish(name)).isTrue();
            assertThat(directory.resolve(name + ".finish")).doesNotExist();
        }
    }

    @Test
    void whatKilledWritersAndRemoversLeftIsClearedAndARewrittenFileIsNeverCut() throws IOException {
        Exchange kept = exchange(1);
        List<RecordLocation> locations = write(List.of(exchange(0), kept));
        String name = locations.get(0).getFile();
        Files.write(
                directory.resolve(name),
                exchange(2).getResponseMember().substring(0, 40).toByteArray(),
                StandardOpenOption.APPEND);
        Files.createFile(directory.resolve(name + ".open"));
        Path partial = Files.writeString(directory.resolve(".removal.partial"), "half a copy");

        remove(name, Set.of());
        assertThat(partial).doesNotExist();
        remove(name, Set.of(url(0)));
        Files.createFile(directory.resolve(name + ".open"));
        WarcRepair.repairAll(directory.toRealPath());

        assertThat(archive.read(locations.get(1))).isEqualTo(kept.getResponseMember());
    }

    @Test
    void aDamagedFileIsNamedAndLeftAlone() throws IOException {
        List<RecordLocation> locations = write(List.of(exchange(0), exchange(1)));
        String name = locations.get(0).getFile();
        byte[] damaged = Arrays.copyOf(
                Files.readAllBytes(directory.resolve(name)),
                (int) locations.get(1).getOffset() + 50);
        Files.write(directory.resolve(name), damaged);

        assertThatThrownBy(() -> remove(name, Set.of(url(0))))
                .isInstanceOf(UnavailableException.class)
                .hasMessageContainingAll(name, "offset " + locations.get(1).getOffset());
        assertThat(directory.resolve(name)).hasBinaryContent(damaged);
    }

    private void remove(String name, Set<String> urls) {
        try (RecordRemover remover = archive.tryOpenRemover(CLOCK).orElseThrow()) {
            assertThat(remover.tryFinish(name)).isTrue();
            remover.remove(name, batch -> record -> urls.contains(record.targetUrl()));
        }
    }

    private List<RecordLocation> write(List<Exchange> exchanges) {
        try (ArchiveWriter writer = archive.openWriter(ArchiveConfig.from(Settings.DEFAULTS), CLOCK)) {
            return writer.append(exchanges);
        }
    }

    /** Every tenth is larger than the scanner's buffers. */
    private Exchange exchange(int number) {
        byte[] body = new byte[number % 10 == 9 ? 200_000 : 1_000 + random.nextInt(3_000)];
        random.nextBytes(body);
        HttpResponse response = HttpResponse.of(200, HttpHeaders.NONE, ByteString.copyFrom(body));
        return records.response(
                new HttpExchange(url(number), "/", 1_770_000_000_000L, "", HttpHeaders.NONE, response),
                WarcRecords.digest(response.payload()));
    }

    private static String url(int number) {
        return "http://a.test/" + number;
    }
}
