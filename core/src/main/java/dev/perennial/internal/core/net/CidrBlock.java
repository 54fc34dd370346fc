package dev.perennial.internal.core.net;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.InputException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A block of addresses. IPv4 is held in its IPv4-mapped form, so that both spellings of an address are one. */
public record CidrBlock(BigInteger first, int prefixLength) {
    private static final int BITS = 128;
    private static final BigInteger IPV4_MAPPED = BigInteger.valueOf(0xFFFFL << 32);
    private static final Pattern CIDR = Pattern.compile("([\\p{XDigit}.:]+)(?:/(\\d{1,3}))?");

    /** Reads CIDR notation, or one address. */
    public static CidrBlock parse(String text) {
        Matcher cidr = CIDR.matcher(text.strip());
        if (cidr.matches() && InetAddresses.isInetAddress(cidr.group(1))) {
            int offset = text.contains(":") ? 0 : BITS - 32;
            int length = cidr.group(2) == null ? BITS : offset + Integer.parseInt(cidr.group(2));
            if (length <= BITS) {
                BigInteger address = bits(InetAddresses.forString(cidr.group(1)).getAddress());
                return new CidrBlock(address.shiftRight(BITS - length).shiftLeft(BITS - length), length);
            }
        }
        throw new InputException("'" + text + "' is not a network such as 10.0.0.0/8 or fd00::/8");
    }

    public boolean contains(InetAddress address) {
        return contains(address.getAddress());
    }

    boolean contains(byte[] address) {
        return bits(address).xor(first).bitLength() <= BITS - prefixLength;
    }

    private static BigInteger bits(byte[] address) {
        BigInteger bits = new BigInteger(1, address);
        return address.length == 4 ? bits.or(IPV4_MAPPED) : bits;
    }
}
