package dev.perennial.internal.runtime.backend;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.store.ServerSecurity;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Optional;

/** The flags that secure the connections to one kind of server. No message quotes a password, or a file of one. */
final class SecuritySettings {
    static final SecuritySettings KAFKA = new SecuritySettings("kafka", "Kafka");
    static final SecuritySettings CASSANDRA = new SecuritySettings("cassandra", "Cassandra");

    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final int MAX_PASSWORD = 4096;

    final Setting<Boolean> tls;
    final Setting<Optional<String>> authorities;
    final Setting<Optional<String>> user;
    final Setting<Optional<String>> password;
    final Setting<Optional<String>> passwordFile;

    private SecuritySettings(String flag, String server) {
        tls = Setting.toggle(
                SettingLevel.PROCESS,
                flag + "-tls",
                false,
                "Reach " + server + " over TLS, and verify its certificate and name.");
        authorities = text(
                flag + "-ca",
                "FILE",
                "PEM certificates to trust for " + server + " instead of the JDK's. Implies TLS.");
        user = text(flag + "-user", "NAME", "Log in to " + server + " as this user.");
        password = text(
                flag + "-password",
                "PASSWORD",
                "That user's password. Prefer the variable or a file: other users can see flags.");
        passwordFile = text(flag + "-password-file", "FILE", "A file that holds the password.");
    }

    private static Setting<Optional<String>> text(String name, String label, String description) {
        return Setting.optional(SettingLevel.PROCESS, name, label, text -> text, description);
    }

    List<Setting<?>> all() {
        return List.of(tls, authorities, user, password, passwordFile);
    }

    ServerSecurity read(SecurityOptions options) {
        List<Certificate> trusted =
                options.authoritiesFile().map(this::certificates).orElse(List.of());
        return new ServerSecurity(options.tls() || !trusted.isEmpty(), trusted, login(options));
    }

    private Optional<ServerSecurity.Login> login(SecurityOptions options) {
        if (options.password().isPresent() && options.passwordFile().isPresent()) {
            throw new InputException("give --" + password.name() + " or --" + passwordFile.name() + ", not both");
        }
        Optional<String> secret =
                options.password().or(() -> options.passwordFile().map(file -> textOf(passwordFile, file)));
        Optional<String> name = options.user();
        if (name.isPresent() != secret.isPresent()) {
            throw new InputException(
                    name.isPresent()
                            ? "--" + user.name() + " needs --" + password.name() + " or --" + passwordFile.name()
                            : "a password needs --" + user.name() + " as well");
        }
        return name.map(
                given -> new ServerSecurity.Login(checked(user, given), checked(password, secret.orElseThrow())));
    }

    /** A secret that was made with {@code echo} ends in a line break, in a variable as in a file. */
    private static String checked(Setting<?> setting, String text) {
        String line = text.length() > MAX_PASSWORD ? "" : text.replaceFirst("[\\r\\n]+\\z", "");
        if (line.isEmpty() || line.chars().anyMatch(Character::isISOControl)) {
            throw new InputException("the " + setting.name().replace('-', ' ') + " must be one line of 1 to "
                    + MAX_PASSWORD + " characters");
        }
        return line;
    }

    private List<Certificate> certificates(String file) {
        String pem = textOf(authorities, file);
        try {
            List<Certificate> found = List.copyOf(CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8))));
            if (found.isEmpty()) {
                throw new CertificateException("empty");
            }
            return found;
        } catch (CertificateException e) {
            throw new InputException("--" + authorities.name() + ": " + file + " is not a list of PEM certificates", e);
        }
    }

    /** UTF-8, or UTF-16 with a byte order mark, as PowerShell writes. */
    private static String textOf(Setting<?> setting, String file) {
        String subject = "--" + setting.name() + ": ";
        try (InputStream in = new FileInputStream(file)) {
            byte[] bytes = ByteStreams.toByteArray(ByteStreams.limit(in, MAX_FILE_BYTES + 1));
            if (bytes.length > MAX_FILE_BYTES) {
                throw new InputException(subject + file + " is larger than 1 MiB");
            }
            boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe;
            String text = (wide ? UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new InputException(subject + file + " is not text in UTF-8", e);
        } catch (IOException e) {
            throw new InputException(subject + "cannot read " + e.getMessage(), e);
        }
    }
}
