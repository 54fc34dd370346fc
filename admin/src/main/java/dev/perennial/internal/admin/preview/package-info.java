/**
 * Choosing what to watch or ignore on an archived page, and trying that on its past versions.
 * Start with {@link dev.perennial.internal.admin.preview.SelectorPreview}.
 */
package dev.perennial.internal.admin.preview;
