/**
 * Parses and applies robots.txt (RFC 9309).
 *
 * <p>Start with {@link dev.perennial.internal.fetcher.robots.RobotsFiles} and
 * {@link dev.perennial.internal.fetcher.robots.RobotsMatcher}.
 */
package dev.perennial.internal.fetcher.robots;
