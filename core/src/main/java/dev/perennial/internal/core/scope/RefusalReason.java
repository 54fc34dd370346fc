package dev.perennial.internal.core.scope;

import java.util.Locale;

/** Why a URL is not crawled. */
public enum RefusalReason {
    URL_TOO_LONG,
    TOO_DEEP,
    EXCLUDED,
    NOT_INCLUDED,
    TRAP,
    OUT_OF_SCOPE,
    SITE_FULL,
    SITE_REMOVED,
    NOFOLLOW,
    TOO_MANY_LINKS,
    TOO_MANY_REDIRECTS,
    PLUGIN_REFUSED,
    PLUGIN_FAILED;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** The name under which it is counted and shown. It is part of the stored format. */
    public String label() {
        return label;
    }
}
