/**
 * The message bus's interface, the crawl's topics, and the loop that runs a role on a topic with retries and dead
 * letters.
 *
 * <p>Start with {@link dev.perennial.internal.bus.MessageBus} and {@link dev.perennial.internal.bus.Topic}, then
 * {@link dev.perennial.internal.bus.StageRunner}.
 */
package dev.perennial.internal.bus;
