package dev.perennial.internal.fetcher.http;

import com.google.common.base.Throwables;
import dev.perennial.internal.core.text.PrintableText;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Locale;
import javax.net.ssl.SSLException;

/** Puts the cause of a failed request into one line for people. */
final class FailureMessages {
    private FailureMessages() {}

    static String describe(Throwable failure) {
        List<Throwable> chain = Throwables.getCausalChain(failure);
        Throwable root = chain.get(chain.size() - 1);
        String message =
                PrintableText.of(root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage(), 200);
        if (chain.stream().anyMatch(UnknownHostException.class::isInstance)) {
            return "DNS: " + message;
        }
        if (chain.stream().anyMatch(CertificateException.class::isInstance) || message.contains("certification path")) {
            return "TLS certificate: " + message;
        }
        if (chain.stream().anyMatch(SSLException.class::isInstance)) {
            return "TLS: " + message;
        }
        if (root instanceof ClosedChannelException) {
            return "the connection closed before it could be used";
        }
        return root instanceof ConnectException ? message.toLowerCase(Locale.ROOT) : message;
    }
}
