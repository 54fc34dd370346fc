package dev.perennial.internal.cli.release;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Packs and unpacks a data directory. */
final class ZipFiles {
    private ZipFiles() {}

    /** Leaves out RocksDB's text logs, which describe the machine. */
    static void pack(Path directory, Path zip) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip));
                Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                if (!file.getFileName().toString().startsWith("LOG")) {
                    out.putNextEntry(new ZipEntry(directory.relativize(file).toString()));
                    Files.copy(file, out);
                }
            }
        }
    }

    static Path unpack(Path zip, Path directory) throws IOException {
        for (Map.Entry<String, byte[]> packed : entries(Files.readAllBytes(zip)).entrySet()) {
            Path file = directory.resolve(packed.getKey());
            Files.createDirectories(file.getParent());
            Files.write(file, packed.getValue());
        }
        return directory;
    }

    static Map<String, byte[]> entries(byte[] zip) throws IOException {
        Map<String, byte[]> entries = new TreeMap<>();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
            for (ZipEntry next = in.getNextEntry(); next != null; next = in.getNextEntry()) {
                entries.put(next.getName(), in.readAllBytes());
            }
        }
        return entries;
    }
}
