package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.core.net.AddressGuard;
import java.time.Duration;
import java.util.Optional;

/** Which addresses may be connected to, and how. */
public record ConnectionOptions(AddressGuard guard, Optional<ProxyServer> proxy, TlsClient tls, Duration timeout) {}
