package dev.perennial.internal.content.link;

import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageRole;

/**
 * A URL that a document names, and as what.
 *
 * @param mentionsTopic the text of a link to it mentions the topic
 */
public record FoundLink(WebUrl url, PageRole role, Hint hint, boolean frame, boolean mentionsTopic) {}
