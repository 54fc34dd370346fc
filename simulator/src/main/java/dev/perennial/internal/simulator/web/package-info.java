/**
 * A synthetic web of changing sites, and a loopback server for it. The demo, tests and benchmarks crawl it.
 *
 * Start with {@link dev.perennial.internal.simulator.web.SyntheticWeb} and
 * {@link dev.perennial.internal.simulator.web.WebServer}.
 */
package dev.perennial.internal.simulator.web;
