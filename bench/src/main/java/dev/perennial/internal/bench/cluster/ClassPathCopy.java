package dev.perennial.internal.bench.cluster;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** This JVM's class path with its directories packed as jars, which class-data sharing needs. */
final class ClassPathCopy {
    private ClassPathCopy() {}

    static List<String> in(Path directory) throws IOException {
        List<String> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path source = Path.of(entry).toAbsolutePath();
            if (Files.isDirectory(source)) {
                jars.add(pack(source, directory.resolve("classes-" + jars.size() + ".jar")));
            } else if (Files.exists(source)) {
                jars.add(source.toString());
            }
        }
        return jars;
    }

    private static String pack(Path classes, Path jar) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)));
                Stream<Path> files = Files.walk(classes)) {
            out.setLevel(0);
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                out.putNextEntry(new ZipEntry(classes.relativize(file).toString()));
                Files.copy(file, out);
            }
        }
        return jar.toString();
    }
}
