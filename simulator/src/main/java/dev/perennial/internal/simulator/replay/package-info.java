/**
 * Replays recorded or generated page changes against a revisit policy, and scores the freshness that it reaches.
 *
 * Start with {@link dev.perennial.internal.simulator.replay.SimulatedCrawler} and
 * {@link dev.perennial.internal.simulator.replay.FreshnessScorer}.
 */
package dev.perennial.internal.simulator.replay;
