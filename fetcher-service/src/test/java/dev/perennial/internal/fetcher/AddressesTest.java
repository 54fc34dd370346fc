package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_ADDRESS_REFUSED;
import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static java.lang.System.currentTimeMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import javax.net.ServerSocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** DNS and the address guard, against servers on loopback. */
class AddressesTest {
    private final ScriptedServer site = new ScriptedServer().otherwise(call -> call.html("page"));
    private final NameServer dns;

    AddressesTest() throws IOException {
        dns = new NameServer();
    }

    @AfterEach
    void stop() throws IOException {
        site.close();
        dns.close();
    }

    @Test
    void aFailedLookUpIsNotRemembered() {
        try (FetcherFixture fixture = new FetcherFixture(dns.settings())) {
            FetcherFixture.Lease failed = fixture.visit(site.url("new.test", "/"));
            assertThat(failed.fetch().getDetail()).startsWith("DNS: ");
            assertThat(failed.released().hasTrouble()).isTrue();

            dns.set("new.test", 60, "127.0.0.1");
            assertThat(fixture.visit(site.url("new.test", "/")).fetch().getStatus())
                    .isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(site.calls().get(0).header("Host")).isEqualTo("new.test:" + site.port());
        }
    }

    @Test
    void anAnswerIsKeptUntilItExpiresAndTheNewOneIsGuarded() {
        site.otherwise(call -> call.respond(200, "page", "Connection: close"));
        dns.set("lasting.test", 600, "127.0.0.1");
        dns.set("moving.test", 1, "127.0.0.1");
        try (FetcherFixture fixture =
                new FetcherFixture(dns.settings().with(ScopeSettings.ALLOW_NET, "127.0.0.1/32"))) {
            assertThat(guarded(fixture, "lasting.test").getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(guarded(fixture, "moving.test").getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
            dns.set("lasting.test", 600, "127.0.0.2");
            dns.set("moving.test", 1, "127.0.0.2");
            FetcherFixture.until(() -> guarded(fixture, "moving.test").getStatus() == VISIT_STATUS_ADDRESS_REFUSED);
            assertThat(guarded(fixture, "lasting.test").getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
        }
    }

    @Test
    void theNextAddressIsTriedWhenOneFails() throws IOException {
        dns.set("several.test", 60, "127.0.0.2", "127.0.0.1");
        try (Socket deaf = deafAt("127.0.0.2");
                FetcherFixture fixture = new FetcherFixture(dns.settings())) {
            assertThat(fixture.visit(site.url("several.test", "/")).fetch().getStatus())
                    .isEqualTo(VISIT_STATUS_CONTENT);
        }
    }

    @Test
    void aRefusedAddressIsNotTriedEvenIfAnotherIsAllowed() throws IOException {
        dns.set("mixed.test", 60, "127.0.0.1", "127.0.0.2");
        try (Socket deaf = deafAt("127.0.0.2");
                FetcherFixture fixture =
                        new FetcherFixture(dns.settings().with(ScopeSettings.ALLOW_NET, "127.0.0.2/32"))) {
            assertThat(guarded(fixture, "mixed.test").getStatus()).isNotEqualTo(VISIT_STATUS_CONTENT);
            assertThat(site.calls()).isEmpty();
        }
    }

    @Test
    void ipv6WorksByAddressAndByName() throws IOException {
        assumeTrue(NetworkInterface.getByInetAddress(InetAddresses.forString("::1")) != null, "no IPv6 loopback");
        dns.set("six.test", 60, "::1");
        try (ScriptedServer six = new ScriptedServer(ServerSocketFactory.getDefault(), "::1");
                FetcherFixture fixture = new FetcherFixture(dns.settings())) {
            fixture.visit(six.url("[::1]", "/a"));
            fixture.visit(six.url("six.test", "/b"));
            assertThat(six.targets()).containsExactly("/a", "/b");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "[::ffff:7f00:1]", "inside.test", "a.localhost"})
    void loopbackIsRefusedUnderAnyName(String host) {
        dns.set("inside.test", 60, "127.0.0.1");
        try (FetcherFixture fixture = new FetcherFixture(dns.settings())) {
            assertThat(guarded(fixture, host).getStatus()).isEqualTo(VISIT_STATUS_ADDRESS_REFUSED);
            FetcherFixture.Lease robots = fixture.run(
                    TestTasks.robots(currentTimeMillis(), site.url(host, "")).setPrivateAllowed(false));
            assertThat(robots.robots().getUnreachable()).contains("127.0.0.1", "--allow-net");
            assertThat(robots.released().getRequests()).isZero();
            assertThat(site.calls()).isEmpty();
        }
    }

    @Test
    void aKeptConnectionDoesNotGetPastTheGuard() {
        try (FetcherFixture fixture = new FetcherFixture(dns.settings())) {
            assertThat(fixture.visit(site.url("/")).fetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(guarded(fixture, "127.0.0.1").getStatus()).isEqualTo(VISIT_STATUS_ADDRESS_REFUSED);
        }
    }

    @Test
    void theGuardAlsoStandsBeforeAProxy() {
        dns.set("inside.test", 60, "127.0.0.1");
        try (FetcherFixture fixture = new FetcherFixture(dns.settings().with(FetcherSettings.PROXY, site.url("")))) {
            assertThat(guarded(fixture, "inside.test").getStatus()).isEqualTo(VISIT_STATUS_ADDRESS_REFUSED);
            assertThat(guarded(fixture, "known-to-the-proxy.test").getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
            assertThat(site.targets()).containsExactly(site.url("known-to-the-proxy.test", "/"));
        }
    }

    /** Holds the site's port on another address without listening, so that connections to it are refused. */
    private Socket deafAt(String address) throws IOException {
        Socket socket = new Socket();
        try {
            socket.bind(new InetSocketAddress(InetAddresses.forString(address), site.port()));
        } catch (IOException e) {
            socket.close();
            abort("this system has no " + address);
        }
        return socket;
    }

    private Fetch guarded(FetcherFixture fixture, String host) {
        return fixture.run(TestTasks.pages(currentTimeMillis(), site.url(host, "/"))
                        .setPrivateAllowed(false))
                .fetch();
    }
}
