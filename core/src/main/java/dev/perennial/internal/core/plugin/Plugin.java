package dev.perennial.internal.core.plugin;

import dev.perennial.api.UnreadableException;
import dev.perennial.internal.core.text.PrintableText;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One class of a plug-in. Every call goes through here, so that nothing it throws can end a role. */
public final class Plugin<T> {
    private static final Logger LOG = LoggerFactory.getLogger(Plugin.class);
    private static final int MAX_REASON_CHARS = 200;

    /** What is asked of a plug-in. */
    public interface Call<T, R> {
        R on(T instance) throws Exception;
    }

    private final T instance;
    private final AtomicLong failures = new AtomicLong();

    public Plugin(T instance) {
        this.instance = instance;
    }

    public String name() {
        return instance.getClass().getName();
    }

    /** Throws a {@link PluginException} in place of whatever the plug-in throws about this URL. */
    public <R> R call(String url, Call<T, R> call) {
        Thread thread = Thread.currentThread();
        ClassLoader former = thread.getContextClassLoader();
        boolean wasInterrupted = thread.isInterrupted();
        // Libraries look for their own resources and services there.
        thread.setContextClassLoader(instance.getClass().getClassLoader());
        try {
            return call.on(instance);
        } catch (UnreadableException e) {
            throw new PluginException(PrintableText.of(String.valueOf(e.getMessage()), MAX_REASON_CHARS));
        } catch (Throwable thrown) {
            if (!wasInterrupted) {
                // Failing code often sets the interrupt flag first, which a role would take for a request to stop.
                Thread.interrupted();
            }
            throw failure(url, thrown);
        } finally {
            thread.setContextClassLoader(former);
        }
    }

    /** Warns of the first, second, fourth, eighth failure and so on, since a plug-in may fail on every link. */
    private PluginException failure(String url, Throwable thrown) {
        String reason = "the plug-in " + name() + " failed: " + PrintableText.of(thrown.toString(), MAX_REASON_CHARS);
        long count = failures.incrementAndGet();
        if (Long.bitCount(count) == 1) {
            LOG.warn("On {}, {} (failure {} in this process)", url, reason, count);
        }
        LOG.debug("On {}, the plug-in {} failed", url, name(), thrown);
        return new PluginException(reason);
    }
}
