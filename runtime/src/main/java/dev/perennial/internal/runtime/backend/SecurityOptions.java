package dev.perennial.internal.runtime.backend;

import java.util.Optional;

/** The values of the {@link SecuritySettings} for one kind of server. The files that they name have not been read. */
record SecurityOptions(
        boolean tls,
        Optional<String> authoritiesFile,
        Optional<String> user,
        Optional<String> password,
        Optional<String> passwordFile) {
    /** Leaves out the password. */
    @Override
    public String toString() {
        return "SecurityOptions[tls=" + tls + ", user=" + user + "]";
    }
}
