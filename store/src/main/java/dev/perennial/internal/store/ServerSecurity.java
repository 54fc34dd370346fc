package dev.perennial.internal.store;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;

/**
 * How the connections to Kafka or to Cassandra are secured. TLS always verifies the certificate and the host's name.
 *
 * @param authorities the only ones trusted; if empty, those of the JDK
 */
public record ServerSecurity(boolean tls, List<Certificate> authorities, Optional<Login> login) {
    public static final ServerSecurity NONE = new ServerSecurity(false, List.of(), Optional.empty());

    private static final int PROBE_TIMEOUT_MILLIS = 1000;

    /** A user and a password, which is never printed. */
    public record Login(String user, String password) {
        @Override
        public String toString() {
            return user;
        }
    }

    /** Says what is wrong with a server's certificate, if that is the cause of a failure. */
    public static Optional<String> certificateFault(Throwable failure, String flags) {
        return Throwables.getCausalChain(failure).stream()
                .filter(CertificateException.class::isInstance)
                .findFirst()
                .map(fault -> " has a certificate that is refused: "
                        + Throwables.getRootCause(fault).getMessage() + "; check the host's name and " + flags + "-ca");
    }

    /**
     * A server that expects other security than its client just hangs up, as a failing one may. So this is only a hint,
     * to follow "does not answer", and is empty unless one of the servers takes connections.
     */
    public String hint(List<HostAndPort> servers, String flags) {
        if (servers.stream().noneMatch(ServerSecurity::takesConnections)) {
            return "";
        }
        return ", though it takes connections; do " + flags + "-tls (" + (tls ? "on" : "off") + ") and " + flags
                + "-user (" + (login.isPresent() ? "given" : "not given") + ") match it?";
    }

    private static boolean takesConnections(HostAndPort server) {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(server.getHost(), server.getPort()), PROBE_TIMEOUT_MILLIS);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
