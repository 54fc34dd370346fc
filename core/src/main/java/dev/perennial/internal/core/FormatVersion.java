package dev.perennial.internal.core;

/** The version of the messages and stored records. It rises only when an older release could misread them. */
public final class FormatVersion {
    public static final int VERSION = 1;

    private FormatVersion() {}
}
