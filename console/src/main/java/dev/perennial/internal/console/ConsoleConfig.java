package dev.perennial.internal.console;

import dev.perennial.internal.console.http.TlsIdentity;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Where the console listens, the token that it asks for, and its certificate.
 *
 * @param address empty if the console is off
 * @param addressGiven false if it is the default
 */
@ConfigLevel(SettingLevel.PROCESS)
public record ConsoleConfig(
        Optional<InetSocketAddress> address,
        boolean addressGiven,
        Optional<String> token,
        Optional<Path> tokenFile,
        Optional<Path> certificateFile,
        Optional<Path> keyFile) {

    public static ConsoleConfig from(Settings settings) {
        return new ConsoleConfig(
                settings.get(ConsoleSettings.HTTP),
                settings.isGiven(ConsoleSettings.HTTP),
                settings.get(ConsoleSettings.TOKEN),
                settings.get(ConsoleSettings.TOKEN_FILE),
                settings.get(ConsoleSettings.CERTIFICATE),
                settings.get(ConsoleSettings.KEY));
    }

    /** Refuses to listen beyond loopback without a token. Asks for the named ones only if it depends on them. */
    public void check(BooleanSupplier hasNamedTokens) {
        if (token.isEmpty()
                && tokenFile.isEmpty()
                && address.filter(at -> !at.getAddress().isLoopbackAddress()).isPresent()
                && !hasNamedTokens.getAsBoolean()) {
            throw new InputException("--http is not a loopback address, so it needs --http-token, --http-token-file"
                    + " or a token from 'perennial token add'");
        }
    }

    Optional<TlsIdentity> readTlsIdentity() {
        if (certificateFile.isPresent() != keyFile.isPresent()) {
            throw new InputException(
                    keyFile.isEmpty()
                            ? "--http-cert needs --http-key as well"
                            : "--http-key needs --http-cert as well");
        }
        return certificateFile.map(file -> TlsIdentity.read(file, keyFile.orElseThrow()));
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
