/**
 * Queues of any length in bounded memory, stored in chunks, and the time buckets that are made of them.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.queue.ChunkQueue} and
 * {@link dev.perennial.internal.scheduler.queue.TimeBuckets}.
 */
package dev.perennial.internal.scheduler.queue;
