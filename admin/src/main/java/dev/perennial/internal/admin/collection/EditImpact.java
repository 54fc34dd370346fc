package dev.perennial.internal.admin.collection;

/**
 * What an edit would do to the pages that a collection has now.
 *
 * @param touched those of the other three counts together, each once
 * @param retired would leave the collection, and keep their archive
 * @param reread would have their links read again from the archive, without a request
 * @param resettled would get another weight, interval, selector or other setting
 */
public record EditImpact(long pages, long touched, long retired, long reread, long resettled) {}
