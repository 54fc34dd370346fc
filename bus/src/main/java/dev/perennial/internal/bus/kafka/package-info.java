/**
 * The bus of a cluster, on Apache Kafka: producers, consumer groups, the setup of topics, and security.
 *
 * <p>Start with {@link dev.perennial.internal.bus.kafka.KafkaBus}.
 */
package dev.perennial.internal.bus.kafka;
