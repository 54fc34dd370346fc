/**
 * The {@code demo} command, which crawls a synthetic web offline.
 * Start with {@link dev.perennial.internal.cli.demo.DemoCommand}.
 */
package dev.perennial.internal.cli.demo;
