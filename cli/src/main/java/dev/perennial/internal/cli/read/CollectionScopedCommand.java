package dev.perennial.internal.cli.read;

import java.util.Optional;
import picocli.CommandLine.Option;

/** A reading command that {@code --collection} narrows. */
abstract class CollectionScopedCommand extends AdminCommand {
    @Option(names = "--collection", paramLabel = "NAME", description = "Only what belongs to this collection.")
    private Optional<String> collection = Optional.empty();

    @Override
    final Optional<String> collection() {
        return collection;
    }
}
