package dev.perennial.internal.core.url;

import com.google.common.net.InetAddresses;
import crawlercommons.domains.EffectiveTldFinder;

/** Facts about canonical host names. */
public final class Hosts {
    private Hosts() {}

    /** The name one label below the public suffix; an IP address, or a name without such a suffix, stands for itself. */
    public static String registrableDomain(String host) {
        if (InetAddresses.isUriInetAddress(host)) {
            return host;
        }
        return EffectiveTldFinder.getAssignedDomain(host);
    }
}
