package dev.perennial.internal.core.net;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Keeps the crawl on the public Internet, but for the networks that the operator allows. */
public final class AddressGuard {
    private static final CidrBlock IPV4 = CidrBlock.parse("0.0.0.0/0");
    private static final CidrBlock GLOBAL_UNICAST = CidrBlock.parse("2000::/3");
    private static final CidrBlock NAT64 = CidrBlock.parse("64:ff9b::/96");
    private static final CidrBlock SIX_TO_FOUR = CidrBlock.parse("2002::/16");

    /** From IANA's special-purpose address registries (RFC 6890). IPv6 outside 2000::/3 is never public. */
    private static final List<CidrBlock> SPECIAL = Stream.of(
                    "0.0.0.0/8", // this network
                    "10.0.0.0/8", // private
                    "100.64.0.0/10", // carrier-grade NAT
                    "127.0.0.0/8", // loopback
                    "169.254.0.0/16", // link-local
                    "172.16.0.0/12", // private
                    "192.0.0.0/24", // protocol assignments
                    "192.0.2.0/24", // documentation
                    "192.88.99.0/24", // 6to4 relays
                    "192.168.0.0/16", // private
                    "198.18.0.0/15", // benchmarking
                    "198.51.100.0/24", // documentation
                    "203.0.113.0/24", // documentation
                    "224.0.0.0/3", // multicast, reserved and broadcast
                    "2001::/23", // protocol assignments, Teredo among them
                    "2001:db8::/32", // documentation
                    "3fff::/20") // documentation
            .map(CidrBlock::parse)
            .toList();

    private final List<CidrBlock> allowed;

    public AddressGuard(List<CidrBlock> allowed) {
        this.allowed = List.copyOf(allowed);
    }

    public boolean allows(InetAddress address) {
        return isPublic(address.getAddress()) || allowed.stream().anyMatch(cidrBlock -> cidrBlock.contains(address));
    }

    /** An IPv6 address that stands for an IPv4 address is judged as that address. */
    private static boolean isPublic(byte[] address) {
        if (NAT64.contains(address)) {
            return isPublic(Arrays.copyOfRange(address, 12, 16));
        }
        if (SIX_TO_FOUR.contains(address)) {
            return isPublic(Arrays.copyOfRange(address, 2, 6));
        }
        return (IPV4.contains(address) || GLOBAL_UNICAST.contains(address))
                && SPECIAL.stream().noneMatch(cidrBlock -> cidrBlock.contains(address));
    }
}
