/**
 * The commands that run or feed a crawl: {@code crawl}, {@code seed}, each role, and {@code console}.
 * Start with {@link dev.perennial.internal.cli.crawl.CrawlCommand}.
 */
package dev.perennial.internal.cli.crawl;
