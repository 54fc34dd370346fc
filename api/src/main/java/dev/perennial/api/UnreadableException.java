package dev.perennial.api;

/**
 * A {@link ContentExtractor} throws this when the fault lies with the response, as with an encrypted file. The reason is
 * recorded as it is given, and is not logged as a failure of the plug-in.
 */
public final class UnreadableException extends Exception {
    private static final long serialVersionUID = 1L;

    /** The reason is a clause for people, such as "the document needs a password". */
    public UnreadableException(String reason) {
        super(reason);
    }
}
