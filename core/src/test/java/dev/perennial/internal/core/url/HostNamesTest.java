package dev.perennial.internal.core.url;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostNamesTest {
    @ParameterizedTest
    @CsvSource({
        "a.b.example.org, example.org",
        "a.example.org., example.org",
        "news.bbc.co.uk, bbc.co.uk",
        "docs.alice.github.io, alice.github.io",
        "www.gov.uk, gov.uk",
        "gov.uk, gov.uk",
        "s3.amazonaws.com, s3.amazonaws.com",
        "a.b.xn--55qx5d.cn, b.xn--55qx5d.cn",
        "a.city.kobe.jp, city.kobe.jp",
        "_x.-y.example.org, example.org",
        "a.site-7.test, site-7.test",
        "localhost, localhost",
        "10.1.2.3, 10.1.2.3",
        "[::1], [::1]"
    })
    void findsTheRegistrableDomain(String host, String domain) {
        assertThat(HostNames.registrableDomain(host)).isEqualTo(domain);
    }

    @Property(seed = "1")
    void everyHostHasADomainThatEndsIt(@ForAll @Chars({'a', '.', '-', '$', 'w'}) String start) {
        for (String host : List.of(start + "a", start + ".co.uk", start + ".ck", "xn--" + start + ".com")) {
            assertThat(host).endsWith(HostNames.registrableDomain(host));
        }
    }

    @Test
    void thePublicSuffixListIsTheOneThatStoredCrawlsWerePartitionedBy() throws IOException {
        assertThat(Resources.asByteSource(Resources.getResource("effective_tld_names.dat"))
                        .hash(Hashing.sha256())
                        .toString())
                .as(
                        "A new list moves some hosts to another partition, away from their state. Keep the old one or migrate them.")
                .startsWith("351e9d96ae7c006d");
    }
}
