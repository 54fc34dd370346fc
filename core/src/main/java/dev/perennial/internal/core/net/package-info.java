/**
 * Decides which IP addresses may be fetched: public ones, and the networks that the operator allows.
 *
 * Start with {@link dev.perennial.internal.core.net.AddressGuard}.
 */
package dev.perennial.internal.core.net;
