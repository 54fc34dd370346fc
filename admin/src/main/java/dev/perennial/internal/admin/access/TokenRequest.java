package dev.perennial.internal.admin.access;

import dev.perennial.internal.core.InputException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A token to be added. No message quotes a bad name, which may be a secret pasted in the wrong place. */
public record TokenRequest(
        String name, AccessRole role, @Nullable String collection) {
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,62}");
    private static final Pattern COLLECTION = Pattern.compile("[a-z0-9][a-z0-9_-]{0,62}");

    public TokenRequest {
        checkName(name);
        if (collection != null && !COLLECTION.matcher(collection).matches()) {
            throw new InputException("a collection's name is 1 to 63 lower-case letters, digits, '_' and '-',"
                    + " and starts with a letter or digit");
        }
    }

    static void checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException("a token's name is 1 to 63 lower-case letters, digits, '.', '_' and '-',"
                    + " and starts with a letter or digit");
        }
    }
}
