/**
 * Real servers for tests, benchmarks and {@code deploy/local-cluster}: Kafka, Cassandra and a scripted web server, with
 * the child JVMs that run them.
 *
 * Start with {@link dev.perennial.internal.testkit.ClusterServers} and
 * {@link dev.perennial.internal.testkit.ScriptedServer}.
 */
package dev.perennial.internal.testkit;
