package dev.perennial.internal.content.link;

import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageRole;

/** A URL that a document names, and as what. */
public record FoundLink(WebUrl url, PageRole role, Hint hint, boolean frame) {}
