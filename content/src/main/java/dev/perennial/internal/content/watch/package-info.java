/** What the operator watches or ignores: selectors in three languages, and conditions on the text. Start with {@link dev.perennial.internal.content.watch.PartSelector}. */
package dev.perennial.internal.content.watch;
