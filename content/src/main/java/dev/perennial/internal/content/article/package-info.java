/**
 * A page as a reader wants it: its own content without the furniture, as plain text or Markdown, and who wrote it when.
 * Start at {@link dev.perennial.internal.content.article.MainContent}. Nothing here changes the tree, recurses, or takes
 * more than linear time.
 */
package dev.perennial.internal.content.article;
