package dev.perennial.internal.simulator.faults;

import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.CollectionDefinition;
import java.util.List;
import java.util.Set;

/** A second collection over the same hosts, which is added, narrowed, widened and paused while the faults go on. */
final class EditedCollection {
    static final int ID = 1;
    static final String NAME = "edited";
    static final double BUDGET_PER_PARTITION = 2;

    private final CollectionFlags flags;
    private final CollectionDefinition.Builder definition =
            CollectionDefinition.newBuilder().setId(ID).setName(NAME);
    private CollectionSet all;

    EditedCollection(Settings settings) {
        flags = new CollectionFlags(List.of(ScopeSettings.EXCLUDE), Set.of(), settings, setting -> true, false);
        all = CollectionSet.of(flags.unstoredDefault());
        TinyWeb.HOSTS.forEach(host ->
                definition.addSeedsBuilder().setUrl("http://" + host + "/").setSince(1));
    }

    CollectionSource source() {
        return CollectionSource.following(() -> all);
    }

    boolean exists() {
        return all.hasSeveral();
    }

    void store(boolean narrow, boolean paused) {
        if (!exists() || narrow != definition.getFlagsCount() > 0) {
            definition.setLinksVersion(definition.getLinksVersion() + 1);
        }
        definition.clearFlags().setPaused(paused).setVersion(definition.getVersion() + 1);
        if (narrow) {
            definition.addFlagsBuilder().setName(ScopeSettings.EXCLUDE.name()).addValues("/other|/later");
        }
        all = all.with(all.revision() + 1, List.of(flags.parse(definition.build())));
    }
}
