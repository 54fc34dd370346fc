/**
 * Holds, by which a site capture reserves a host so that only its pages are fetched there, in its order.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.hold.HostHolds}.
 */
package dev.perennial.internal.scheduler.hold;
