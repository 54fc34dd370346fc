/**
 * Named tokens and their roles: who may do what through the API.
 * Start with {@link dev.perennial.internal.admin.access.AccessTokens}.
 */
package dev.perennial.internal.admin.access;
