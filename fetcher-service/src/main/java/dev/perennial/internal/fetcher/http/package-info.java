/**
 * The HTTP/1.1 client: DNS behind the address guard, TLS, proxies, idle connections, a lenient response parser and a
 * bound on the memory of bodies.
 *
 * <p>Start with {@link dev.perennial.internal.fetcher.http.HttpFetcher} and
 * {@link dev.perennial.internal.fetcher.http.HttpTransfer}.
 */
package dev.perennial.internal.fetcher.http;
