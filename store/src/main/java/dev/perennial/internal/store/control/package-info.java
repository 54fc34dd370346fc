/**
 * The few small records that operators write, from any process and whether or not the crawl runs. Start with {@link
 * dev.perennial.internal.store.control.ControlStore}.
 */
package dev.perennial.internal.store.control;
