package dev.perennial.internal.admin.purge;

import dev.perennial.internal.proto.Purge;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The pages to purge, in parts of one host each. It may be read more than once, and is never held whole. */
public record PurgeSelection(String target, Supplier<Stream<Purge>> parts) {}
