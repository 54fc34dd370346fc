package dev.perennial.internal.admin.audit;

/** Who makes a change. A token and a user of the machine may share a name, so {@code via} tells them apart. */
public record Author(String name, Via via) {
    public enum Via {
        TOKEN,
        HTTP_TOKEN,
        OPEN_CONSOLE,
        COMMAND_LINE
    }

    /** The operating system's user who runs this process. */
    public static Author ofProcess() {
        return new Author(System.getProperty("user.name", "unknown"), Via.COMMAND_LINE);
    }
}
