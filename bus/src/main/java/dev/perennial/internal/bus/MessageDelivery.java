package dev.perennial.internal.bus;

/** A received message and its place in its topic. */
public record MessageDelivery<T>(int partition, long offset, T message) {}
