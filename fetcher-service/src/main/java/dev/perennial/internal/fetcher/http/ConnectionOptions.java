package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.core.net.AddressGuard;
import io.vertx.core.net.ClientSSLOptions;
import java.time.Duration;
import java.util.Optional;

/** Which addresses may be connected to, and how. */
public record ConnectionOptions(
        AddressGuard guard, Optional<HttpProxy> proxy, ClientSSLOptions tls, Duration timeout) {}
