package dev.perennial.internal.archive.export;

import com.google.common.collect.Iterators;
import com.google.common.io.Closer;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** An external merge sort of lines. It holds one run in memory and a bounded number of files open. */
final class LineSorter {
    private static final int RUN_CHARS = 8 << 20;
    private static final int FAN_IN = 128;

    interface Sink {
        void accept(String line) throws IOException;
    }

    private final Path scratch;
    private final int runChars;
    private final List<String> run = new ArrayList<>();
    private final Deque<Path> runs = new ArrayDeque<>();
    private long chars;
    private long count;

    LineSorter(Path scratch) {
        this(scratch, RUN_CHARS);
    }

    LineSorter(Path scratch, int runChars) {
        this.scratch = scratch;
        this.runChars = runChars;
    }

    void add(String line) throws IOException {
        run.add(line);
        count++;
        chars += line.length();
        if (chars >= runChars) {
            spill();
        }
    }

    /** Gives all lines in order and returns their number. */
    long drain(Sink sink) throws IOException {
        spill();
        while (runs.size() > FAN_IN) {
            Path merged = Files.createTempFile(scratch, "run", null);
            try (BufferedWriter out = Files.newBufferedWriter(merged)) {
                merge(FAN_IN, line -> out.append(line).append('\n'));
            }
            runs.add(merged);
        }
        merge(runs.size(), sink);
        return count;
    }

    private void spill() throws IOException {
        Collections.sort(run);
        runs.add(Files.write(Files.createTempFile(scratch, "run", null), run));
        run.clear();
        chars = 0;
    }

    private void merge(int files, Sink sink) throws IOException {
        try (Closer closer = Closer.create()) {
            List<Iterator<String>> sources = new ArrayList<>();
            for (int i = 0; i < files; i++) {
                Path file = runs.remove();
                closer.register(() -> Files.delete(file));
                sources.add(
                        closer.register(Files.newBufferedReader(file)).lines().iterator());
            }
            Iterator<String> lines = Iterators.mergeSorted(sources, Comparator.naturalOrder());
            while (lines.hasNext()) {
                sink.accept(lines.next());
            }
        }
    }
}
