package dev.perennial.internal.cli.command;

import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.util.Set;

/**
 * One command. The class carries picocli's {@code @Command}, and any arguments of its own as fields. A name of two words,
 * such as "token add", makes it a verb of a group.
 */
public interface Subcommand {
    /** The settings that have an effect on it, which are its flags. Variables and the configuration file may give others. */
    Set<Setting<?>> flags();

    /** Whether it also takes the rest of crawl's flags, with a notice, so that one command line can serve them all. */
    default boolean toleratesCrawlFlags() {
        return false;
    }

    /** Whether variables and the configuration file give it neither its own options nor the settings of a collection, since it would store or destroy something by them. */
    default boolean takesOnlyTypedArguments() {
        return false;
    }

    /** Adds the defaults that it has in place of the usual ones. */
    default Settings withDefaults(Settings given) {
        return given;
    }

    /**
     * Returning is exit status 0. An {@code InputException} is 2, and a {@link CommandFailedException} or an {@code
     * UnavailableException} is 1; their message is all that the user sees.
     */
    void run(Settings settings, CommandInvocation invocation) throws IOException;
}
