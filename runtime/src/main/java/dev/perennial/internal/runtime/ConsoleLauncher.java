package dev.perennial.internal.runtime;

import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.runtime.backend.CrawlBackend;

/** Starts the console beside a crawl. The console lies above the runtime, which therefore knows it only by this. */
public interface ConsoleLauncher {
    /** Throws an {@link InputException} if one was asked for and cannot be had. */
    boolean isWanted(CrawlBackend backend);

    RunningRole start(CrawlBackend backend);
}
