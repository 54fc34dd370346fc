package dev.perennial.internal.admin.control;

import dev.perennial.internal.proto.Link;
import java.util.function.Consumer;

/** Canonical seeds, of which there may be too many to hold at once. */
public interface SeedSource {
    /** May be called once. */
    void forEach(Consumer<Link> sink);
}
