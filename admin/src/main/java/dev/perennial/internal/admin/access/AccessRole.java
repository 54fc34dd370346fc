package dev.perennial.internal.admin.access;

/** What a caller may do. Each role may do all that those before it may. */
public enum AccessRole {
    READER,
    EDITOR,
    ADMIN;

    public boolean includes(AccessRole other) {
        return compareTo(other) >= 0;
    }
}
