/**
 * The record of who changed what, and when.
 * Start with {@link dev.perennial.internal.admin.audit.AuditLog}.
 */
package dev.perennial.internal.admin.audit;
