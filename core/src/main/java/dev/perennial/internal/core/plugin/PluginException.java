package dev.perennial.internal.core.plugin;

/** A plug-in threw. The message is one line: its reason, or else its name and what it threw. */
public final class PluginException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    PluginException(String message) {
        super(message);
    }
}
