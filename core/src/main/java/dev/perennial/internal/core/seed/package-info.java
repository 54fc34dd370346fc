/**
 * Reads seeds from lists, tables, JSON Lines and messages of the seeds topic.
 *
 * Start with {@link dev.perennial.internal.core.seed.SeedFile} and {@link dev.perennial.internal.core.seed.SeedCodec}.
 */
package dev.perennial.internal.core.seed;
