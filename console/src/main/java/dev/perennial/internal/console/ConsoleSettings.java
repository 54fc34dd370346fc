package dev.perennial.internal.console;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The settings of the console and its API. */
public final class ConsoleSettings {
    private static final Pattern TOKEN_FORM = Pattern.compile("[\\x21-\\x7e]{16,256}");

    /** Empty if it is off. */
    public static final Setting<Optional<InetSocketAddress>> HTTP = Setting.of(
            SettingLevel.PROCESS,
            "http",
            "ADDRESS",
            "127.0.0.1:8470",
            ValueParsers::listenAddress,
            "Where the console and the API listen, or off. Port 0 takes any free port.");

    public static final Setting<Optional<String>> TOKEN = Setting.optional(
            SettingLevel.PROCESS,
            "http-token",
            "TOKEN",
            ConsoleSettings::token,
            "A secret that lets a request to the console act as an admin. Beyond loopback, this or a named token is required.");

    public static final Setting<Optional<Path>> TOKEN_FILE = Setting.optional(
            SettingLevel.PROCESS,
            "http-token-file",
            "FILE",
            Path::of,
            "Holds the token if --http-token is not given. A missing file is created with a random one.");

    public static final Setting<Optional<Path>> CERTIFICATE = Setting.optional(
            SettingLevel.PROCESS,
            "http-cert",
            "FILE",
            Path::of,
            "Serve the console over TLS with these PEM certificates, the server's own first. Needs --http-key.");

    public static final Setting<Optional<Path>> KEY = Setting.optional(
            SettingLevel.PROCESS,
            "http-key",
            "FILE",
            Path::of,
            "The private key of --http-cert, in PEM: RSA or EC, not encrypted.");

    public static final List<Setting<?>> ALL = List.of(HTTP, TOKEN, TOKEN_FILE, CERTIFICATE, KEY);

    private ConsoleSettings() {}

    static String token(String text) {
        if (!TOKEN_FORM.matcher(text.strip()).matches()) {
            throw new InputException("a token is 16 to 256 ASCII characters without spaces");
        }
        return text.strip();
    }
}
