/** What the plug-in and its workers share. Start with {@link dev.perennial.internal.documents.protocol.Reply}. */
package dev.perennial.internal.documents.protocol;
