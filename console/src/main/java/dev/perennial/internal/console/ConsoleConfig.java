package dev.perennial.internal.console;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;

/** Where the console listens, and the token that it asks for.
 *
 * @param address empty if the console is off
 * @param addressGiven false if it is the default
 */
@ConfigLevel(SettingLevel.PROCESS)
public record ConsoleConfig(
        Optional<InetSocketAddress> address, boolean addressGiven, Optional<String> token, Optional<Path> tokenFile) {

    public static ConsoleConfig from(Settings settings) {
        return new ConsoleConfig(
                settings.get(ConsoleSettings.HTTP),
                settings.isGiven(ConsoleSettings.HTTP),
                settings.get(ConsoleSettings.TOKEN),
                settings.get(ConsoleSettings.TOKEN_FILE));
    }

    /** Refuses to listen beyond loopback without a token. */
    public void check() {
        if (token.isEmpty()
                && tokenFile.isEmpty()
                && address.filter(at -> !at.getAddress().isLoopbackAddress()).isPresent()) {
            throw new InputException("--http is not a loopback address, so it needs --http-token or --http-token-file");
        }
    }

    Optional<String> readToken() {
        return token.or(() -> tokenFile.map(TokenFile::readOrCreate));
    }

    /** Leaves out the token. */
    @Override
    public String toString() {
        return "ConsoleConfig[address=" + address + "]";
    }
}
