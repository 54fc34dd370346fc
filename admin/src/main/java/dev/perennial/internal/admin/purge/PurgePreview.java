package dev.perennial.internal.admin.purge;

import java.util.List;

/**
 * What a purge would remove.
 *
 * @param pages with the pages and URLs that redirects tie to the chosen ones
 * @param bytes of their response and revisit records
 * @param otherUrls the first few of those that redirects tie to the chosen ones
 */
public record PurgePreview(long pages, long versions, long visits, long bytes, List<String> otherUrls) {}
