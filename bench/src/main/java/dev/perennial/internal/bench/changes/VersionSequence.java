package dev.perennial.internal.bench.changes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Consecutive snapshots of one page, each with its label. */
record VersionSequence(String site, String name, List<Path> snapshots, List<Label> labels) {
    enum Label {
        EDITED,
        SAME,
        UNKNOWN,
        FIRST
    }

    /** Reads {@code SITE/DOCUMENT/NN.html} and {@code labels.tsv} below a directory. */
    static List<VersionSequence> readAll(Path directory) throws IOException {
        List<VersionSequence> sequences = new ArrayList<>();
        try (Stream<Path> files = Files.walk(directory, 3)) {
            for (Path labels :
                    files.filter(file -> file.endsWith("labels.tsv")).sorted().toList()) {
                Path page = requireNonNull(labels.getParent());
                List<List<String>> rows = Files.readAllLines(labels).stream()
                        .map(Splitter.on('\t')::splitToList)
                        .toList();
                sequences.add(new VersionSequence(
                        requireNonNull(page.getParent()).getFileName().toString(),
                        page.getFileName().toString(),
                        rows.stream()
                                .map(row -> page.resolve(row.get(0) + ".html"))
                                .toList(),
                        rows.stream()
                                .map(row -> Label.valueOf(row.get(2).toUpperCase(Locale.ROOT)))
                                .toList()));
            }
        }
        return sequences;
    }

    /** An eighth of the sites, by a hash of their names, were not looked at while the rules were made. */
    boolean isHeldOut() {
        return (Hashing.murmur3_32_fixed().hashString(site, UTF_8).asInt() & 7) == 7;
    }

    String url() {
        return "http://" + site + ".test/" + name;
    }

    ByteString snapshot(int number) {
        try {
            return ByteString.copyFrom(Files.readAllBytes(snapshots.get(number)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
