package dev.perennial.internal.testkit;

import java.util.List;

/**
 * The launcher's JVM flags, for the servers that share a few cores with Perennial and for the crawlers compared with
 * it.
 */
public final class LauncherFlags {
    /** All but those for the heap. They bring a JVM up to speed sooner. */
    public static final List<String> TUNING = List.of(
            "-XX:FreqInlineSize=100",
            "-XX:InlineSmallCode=1000",
            "-XX:MaxInlineLevel=9",
            "-XX:CICompilerCount=6",
            "-XX:MetaspaceSize=128m");

    private LauncherFlags() {}
}
