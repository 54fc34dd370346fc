package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import org.slf4j.LoggerFactory;

/** Stands in for {@code System.err}, so that what a library or a dying thread prints there is logged like all else. */
final class StderrToLog extends OutputStream {
    private static final int LONGEST = 4000;

    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    @Override
    public synchronized void write(int b) {
        if (b != '\n') {
            if (line.size() < LONGEST) {
                line.write(b);
            }
            return;
        }
        String text = line.toString(UTF_8).strip();
        line.reset();
        if (!text.isEmpty()) {
            LoggerFactory.getLogger("stderr").error("{}", text);
        }
    }
}
