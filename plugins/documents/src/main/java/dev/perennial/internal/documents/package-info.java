/** The plug-in for PDF and Office files. It sees only the JDK and the API, and leaves the reading to worker processes. Start with {@link dev.perennial.internal.documents.DocumentExtractor}. */
package dev.perennial.internal.documents;
