package dev.perennial.internal.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.hash.HashingOutputStream;
import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import dev.perennial.internal.core.format.JsonOutput;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The ZIP container of a WACZ, with its manifest. Entries are stored, so that readers can fetch ranges of them. */
final class WaczPackage {
    private record Resource(String name, String path, String hash, long bytes) {}

    private record Manifest(
            String profile,
            String waczVersion,
            String title,
            Instant created,
            String software,
            List<Resource> resources) {}

    private record Digest(String path, String hash) {}

    private final ZipOutputStream zip;
    private final Consumer<String> progress;
    private final List<Resource> resources = new ArrayList<>();

    WaczPackage(OutputStream out, Consumer<String> progress) {
        this.zip = new ZipOutputStream(new BufferedOutputStream(out, 1 << 16));
        this.progress = progress;
    }

    void add(String folder, Path file) throws IOException {
        add(folder, file.getFileName().toString(), MoreFiles.asByteSource(file), Files.size(file));
    }

    /** Adds the first so many bytes of a file. */
    void add(String folder, String name, ByteSource content, long length) throws IOException {
        String path = folder + name;
        progress.accept(path);
        String hash = put(path, content.slice(0, length));
        resources.add(new Resource(name.toLowerCase(Locale.ROOT), path, hash, length));
    }

    /** Leaves the stream open. */
    void finish(String title, Instant created) throws IOException {
        Manifest manifest = new Manifest("data-package", "1.1.1", title, created, "Perennial", resources);
        String hash = put("datapackage.json", json(manifest));
        put("datapackage-digest.json", json(new Digest("datapackage.json", hash)));
        zip.finish();
        zip.flush();
    }

    /** Reads the content twice, because a stored entry's checksum comes before it. */
    private String put(String path, ByteSource content) throws IOException {
        CRC32 checksum = new CRC32();
        HashingOutputStream hashing = new HashingOutputStream(
                Hashing.sha256(), new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
        ZipEntry entry = new ZipEntry(path);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(content.copyTo(hashing));
        entry.setCrc(checksum.getValue());
        zip.putNextEntry(entry);
        content.copyTo(zip);
        zip.closeEntry();
        return "sha256:" + hashing.hash();
    }

    private static ByteSource json(Object value) {
        return ByteSource.wrap(JsonOutput.write(value).getBytes(UTF_8));
    }
}
