package dev.perennial.internal.bench;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;

/** The bytes in a directory and below. Not by Files.walk, which fails when a server deletes a file meanwhile. */
public final class DiskUsage {
    private DiskUsage() {}

    public static long of(Path directory) {
        return of(directory, name -> true);
    }

    /** Of the files whose names count. */
    public static long of(Path directory, Predicate<String> counts) {
        File file = directory.toFile();
        File[] children = file.listFiles();
        if (children == null) {
            return counts.test(file.getName()) ? file.length() : 0;
        }
        return Arrays.stream(children)
                .mapToLong(child -> of(child.toPath(), counts))
                .sum();
    }
}
