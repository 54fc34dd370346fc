package dev.perennial.internal.core.url;

import crawlercommons.domains.EffectiveTldFinder;

/** Facts about canonical host names. */
public final class HostNames {
    private static final String WWW = "www.";

    private HostNames() {}

    /**
     * The name one label below the public suffix, where {@code github.io} and its like count as suffixes. Under a
     * top-level domain that the list lacks, it is the last two labels. An IP address, a single label and a suffix stand
     * for themselves. A host and its {@code www.} twin give one answer.
     */
    public static String registrableDomain(String host) {
        if (isAddress(host)) {
            return host;
        }
        String name = withoutWww(withoutFinalDot(host));
        int secondLastDot = name.lastIndexOf('.', name.lastIndexOf('.') - 1);
        if (secondLastDot < 0) {
            return name;
        }
        String assigned = EffectiveTldFinder.getAssignedDomain(name, true, false);
        if (assigned != null) {
            return assigned;
        }
        return hasPublicSuffix(name) ? name : name.substring(secondLastDot + 1);
    }

    public static boolean hasPublicSuffix(String host) {
        return EffectiveTldFinder.getEffectiveTLD(withoutFinalDot(host)) != null;
    }

    public static boolean isAddress(String host) {
        return host.startsWith("[") || IpLiterals.endsInNumber(host);
    }

    /** The name that a host shares with its {@code www.} twin. Twins share a scope, but their URLs stay apart. */
    public static String withoutWww(String host) {
        return host.startsWith(WWW) && host.indexOf('.', WWW.length()) > 0 ? host.substring(WWW.length()) : host;
    }

    static String withoutFinalDot(String host) {
        return host.length() > 1 && host.endsWith(".") && !host.endsWith("..")
                ? host.substring(0, host.length() - 1)
                : host;
    }
}
