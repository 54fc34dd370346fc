package dev.perennial.internal.cli;

import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.util.List;

/** One verb of the command line. The class carries picocli's {@code @Command}, and any arguments of its own as fields. */
public interface Subcommand {
    /** The settings that it takes as flags. Variables and the configuration file may give any others. */
    default List<Catalogue.Group> flags() {
        return Catalogue.GROUPS;
    }

    /**
     * Returning is exit status 0. An {@code InputException} is 2, and a {@link CommandFailedException} or an {@code
     * UnavailableException} is 1; their message is all that the user sees.
     */
    void run(Settings settings, Invocation invocation) throws IOException;
}
