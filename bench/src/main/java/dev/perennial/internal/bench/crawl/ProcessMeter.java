package dev.perennial.internal.bench.crawl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The CPU time and peak resident memory of a process. Both are gone once it ends, so the last reading is kept. */
final class ProcessMeter {
    private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

    private final ProcessHandle process;
    private final Duration before;
    private Duration cpu;
    private long peakBytes;

    /** Counts CPU time from now on. */
    ProcessMeter(ProcessHandle process) {
        this.process = process;
        before = process.info().totalCpuDuration().orElse(Duration.ZERO);
        cpu = before;
    }

    void read() {
        process.info().totalCpuDuration().ifPresent(total -> cpu = total);
        try {
            Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc", String.valueOf(process.pid()), "status")));
            if (peak.find()) {
                peakBytes = Long.parseLong(peak.group(1)) << 10;
            }
        } catch (IOException ended) {
            // The last reading stands.
        }
    }

    Duration cpu() {
        return cpu.minus(before);
    }

    long peakBytes() {
        return peakBytes;
    }
}
