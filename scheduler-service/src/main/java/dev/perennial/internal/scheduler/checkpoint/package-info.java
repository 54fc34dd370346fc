/**
 * Makes a partition's state durable: the journal, the manifest that commits it and fences a former owner, the effects
 * that follow a commit, and recovery.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.checkpoint.CheckpointLog}.
 */
package dev.perennial.internal.scheduler.checkpoint;
