package dev.perennial.internal.core.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import java.net.Inet6Address;
import java.net.UnknownHostException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses are only classified here; nothing connects to them. */
class AddressGuardTest {
    private final AddressGuard guard = new AddressGuard(Settings.DEFAULTS.get(ScopeSettings.ALLOW_NET));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "0.1.2.3",
                "10.255.255.255",
                "100.64.0.0",
                "100.127.255.255",
                "127.9.9.9",
                "169.254.1.1",
                "172.16.0.1",
                "172.31.255.255",
                "192.0.0.8",
                "192.168.1.1",
                "198.19.0.1",
                "224.0.0.1",
                "255.255.255.255",
                "::",
                "::1",
                "::10.0.0.1",
                "::ffff:10.0.0.1",
                "64:ff9b::127.0.0.1",
                "64:ff9b:1::1",
                "2002:c0a8:101::1",
                "2001:0:1::1",
                "2001:db8::1",
                "fc00::1",
                "fd12::1",
                "fe80::1",
                "fec0::1",
                "ff02::1"
            })
    void refusesWhatIsNotOnThePublicInternet(String address) {
        assertThat(guard.allows(InetAddresses.forString(address))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.0.0.0",
                "11.0.0.0",
                "100.63.255.255",
                "100.128.0.0",
                "172.15.255.255",
                "172.32.0.0",
                "223.255.255.255",
                "2001:200::1",
                "2a00::1",
                "::ffff:11.0.0.0",
                "64:ff9b::11.0.0.0",
                "2002:b00:1::1"
            })
    void allowsPublicAddresses(String address) {
        assertThat(guard.allows(InetAddresses.forString(address))).isTrue();
    }

    @Test
    void aMappedAddressThatStayedIpv6IsJudgedAsIpv4() throws UnknownHostException {
        Inet6Address loopback =
                Inet6Address.getByAddress(null, HexFormat.of().parseHex("00000000000000000000ffff7f000001"), 0);
        assertThat(guard.allows(loopback)).isFalse();
        assertThat(CidrBlock.parse("127.0.0.0/8").contains(loopback)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "10.1.2.3/16, 10.1.255.0, true",
        "10.1.0.0/16, 10.2.0.0, false",
        "127.0.0.1, 127.0.0.1, true",
        "127.0.0.1, 127.0.0.2, false",
        "fd00::/8, fd12::1, true",
        "0.0.0.0/0, ::1, false"
    })
    void allowNetOpensExactlyItsNetwork(String network, String address, boolean allowed) {
        assertThat(new AddressGuard(Settings.DEFAULTS
                                .with(ScopeSettings.ALLOW_NET, network)
                                .get(ScopeSettings.ALLOW_NET))
                        .allows(InetAddresses.forString(address)))
                .isEqualTo(allowed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.0/33", "::/129", "10/8", "localhost", "10.0.0.0/", ""})
    void aBadNetworkIsRefused(String text) {
        assertThatThrownBy(() -> CidrBlock.parse(text)).isInstanceOf(InputException.class);
    }
}
