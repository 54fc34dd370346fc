package dev.perennial.internal.admin.access;

import dev.perennial.internal.admin.audit.Author;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a request.
 *
 * @param collection the only one that the role holds for, or null for the whole crawl
 */
public record Caller(
        String name,
        Author.Via via,
        AccessRole role,
        @Nullable String collection) {
    /** Whoever reaches a console that asks for no token. */
    public static final Caller ANONYMOUS = new Caller("anonymous", Author.Via.OPEN_CONSOLE, AccessRole.ADMIN, null);

    /** The holder of the token that the console was started with. */
    public static final Caller HTTP_TOKEN = new Caller("--http-token", Author.Via.HTTP_TOKEN, AccessRole.ADMIN, null);

    public Author author() {
        return new Author(name, via);
    }
}
