/** The quality of the main text on real pages. Start with {@link dev.perennial.internal.bench.article.ArticleBenchmark}. */
package dev.perennial.internal.bench.article;
