package dev.perennial.internal.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.core.format.JsonOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** A CDXJ index in gzip blocks, with a summary of the first key of each, so that a reader loads only what it needs. */
final class ZipNumIndex {
    static final String BLOCKS = "index.cdx.gz";
    static final String SUMMARY = "index.idx";
    private static final int LINES_PER_BLOCK = 1000;

    private record Header(String format, String filename) {}

    private record Block(long offset, int length, String digest) {}

    private final OutputStream blocks;
    private final Writer summary;
    private final List<String> lines = new ArrayList<>();
    private String lastKey = "";
    private long offset;

    private ZipNumIndex(OutputStream blocks, Writer summary) {
        this.blocks = blocks;
        this.summary = summary;
    }

    /** Writes both files into a directory and returns the number of lines. */
    static long write(LineSorter sorted, Path directory) throws IOException {
        try (OutputStream blocks = Files.newOutputStream(directory.resolve(BLOCKS));
                Writer summary = Files.newBufferedWriter(directory.resolve(SUMMARY))) {
            summary.write("!meta 0 " + JsonOutput.write(new Header("cdxj-gzip-1.0", BLOCKS)) + "\n");
            ZipNumIndex index = new ZipNumIndex(blocks, summary);
            long count = sorted.drain(index::add);
            index.endBlock();
            return count;
        }
    }

    private void add(String line) throws IOException {
        // Readers keep the blocks by their first key, so two must not begin with the same.
        if (lines.size() >= LINES_PER_BLOCK && !keyOf(line).equals(lastKey)) {
            endBlock();
        }
        lastKey = keyOf(line);
        lines.add(line);
    }

    private void endBlock() throws IOException {
        if (lines.isEmpty()) {
            return;
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
        }
        packed.writeTo(blocks);
        Block block =
                new Block(offset, packed.size(), "sha256:" + Hashing.sha256().hashBytes(packed.toByteArray()));
        summary.write(keyOf(lines.get(0)) + " " + JsonOutput.write(block) + "\n");
        offset += packed.size();
        lines.clear();
    }

    private static String keyOf(String line) {
        return line.substring(0, line.indexOf(" {"));
    }
}
