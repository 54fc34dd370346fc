package dev.perennial.internal.core.url;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.ibm.icu.text.IDNA;
import com.ibm.icu.util.ICUException;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The URL Standard's host parser (section 3.5). Failure is null. */
final class HostParser {
    private static final CharMatcher FORBIDDEN = CharMatcher.inRange('\0', ' ')
            .or(CharMatcher.anyOf("#%/:<>?@[\\]^|\u007f"))
            .precomputed();

    private HostParser() {}

    static @Nullable String parse(String text) {
        if (text.startsWith("[")) {
            return text.endsWith("]") ? IpLiterals.ipv6(text.substring(1, text.length() - 1)) : null;
        }
        String decoded = PercentEncoding.decode(text);
        String name = CharMatcher.ascii().matchesAllOf(decoded) ? Ascii.toLowerCase(decoded) : Idna.toAscii(decoded);
        if (name == null || name.isEmpty() || FORBIDDEN.matchesAnyOf(name)) {
            return null;
        }
        return IpLiterals.endsInNumber(name) ? IpLiterals.ipv4(name) : name;
    }

    /** A class of its own, so that ICU's tables load only when a host needs them. */
    private static final class Idna {
        /** Far beyond any name that DNS could resolve. It bounds the cost of normalising. */
        private static final int MAX_LENGTH = 4096;

        private static final IDNA UTS46 =
                IDNA.getUTS46Instance(IDNA.NONTRANSITIONAL_TO_ASCII | IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ);

        /** The standard turns CheckHyphens and VerifyDnsLength off, which ICU cannot. */
        private static final Set<IDNA.Error> TOLERATED = EnumSet.of(
                IDNA.Error.EMPTY_LABEL,
                IDNA.Error.LABEL_TOO_LONG,
                IDNA.Error.DOMAIN_NAME_TOO_LONG,
                IDNA.Error.LEADING_HYPHEN,
                IDNA.Error.TRAILING_HYPHEN,
                IDNA.Error.HYPHEN_3_4);

        static @Nullable String toAscii(String name) {
            if (name.length() > MAX_LENGTH) {
                return null;
            }
            IDNA.Info info = new IDNA.Info();
            try {
                String ascii =
                        UTS46.nameToASCII(name, new StringBuilder(), info).toString();
                return TOLERATED.containsAll(info.getErrors()) ? ascii : null;
            } catch (ICUException labelTooLongForPunycode) {
                return null;
            }
        }
    }
}
