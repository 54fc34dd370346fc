package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.charset.DocumentCharsets;
import dev.perennial.internal.proto.PageRole;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CharsetsTest {
    private static final Pattern CASE = Pattern.compile("#data\n(.*?)\n#encoding\n(\\S+)", Pattern.DOTALL);

    @ParameterizedTest
    @CsvSource({"tests1.dat, 59", "tests2.dat, 22", "test-yahoo-jp.dat, 1"})
    void html5libCases(String name, int count) throws IOException {
        Path file = Path.of(System.getProperty("perennial.root"), "../shared/conformance/encoding", name);
        assumeTrue(Files.exists(file), "the html5lib encoding tests are not at " + file);
        SoftAssertions softly = new SoftAssertions();

        Matcher test = CASE.matcher(Files.readString(file, ISO_8859_1));
        int found = 0;
        for (; test.find(); found++) {
            String expected = test.group(2).equalsIgnoreCase("euc-jp") ? "x-eucJP-Open" : test.group(2);
            Charset detected = DocumentCharsets.detect(
                    ByteString.copyFrom(test.group(1), ISO_8859_1), "", DocumentCharsets.Syntax.HTML);
            softly.assertThat(detected.name()).as(test.group(1)).isEqualToIgnoringCase(expected);
        }

        softly.assertAll();
        assertThat(found).isEqualTo(count);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UTF-8        | Café
            Shift_JIS    | 港湾委員会は火曜日、漁船のための新しい係留施設を承認しました。
            EUC-JP       | 港湾委員会は火曜日、漁船のための新しい係留施設を承認しました。
            ISO-2022-JP  | 港湾委員会は火曜日、漁船のための新しい係留施設を承認しました。
            GBK          | 港口委员会在星期二批准了为渔船建设新的泊位，这是我们的一个重要项目。
            Big5         | 港口委員會在星期二批准了為漁船建設新的泊位，這是我們的一個重要項目。
            EUC-KR       | 항만 위원회는 화요일에 어선을 위한 새로운 정박 시설을 승인했습니다.
            windows-1251 | Совет порта во вторник одобрил строительство новых причалов для рыболовного флота.
            KOI8-R       | Совет порта во вторник одобрил строительство новых причалов для рыболовного флота.
            ISO-8859-7   | Το συμβούλιο του λιμανιού ενέκρινε την Τρίτη νέες θέσεις για τον αλιευτικό στόλο.
            ISO-8859-2   | Rada portu zatwierdziła we wtorek budowę nowych przystani dla łodzi, które się tam nie mieszczą.
            windows-1252 | Le conseil a approuvé “quatorze” postes pour la flotte de pêche, à 5 € près.
            windows-1252 | Copyright © 2026
            windows-1252 | Müller
            windows-1252 | It’s £5 for señor
            Shift_JIS    | こんにちは世界
            GBK          | 欢迎来到我们的网站
            Big5         | 歡迎來到我們的網站
            EUC-JP       | こんにちは世界
            EUC-KR       | 안녕하세요 여러분
            Shift_JIS    | 東京都新宿区
            windows-1251 | Привет, как дела у вас сегодня?
            """)
    void anUndeclaredCharsetIsGuessed(String charset, String text) {
        String html = "<script>" + "var x = 1; ".repeat(2000) + "</script><p>" + text + "</p>";

        assertThat(TestDocuments.as("text/html", html, Charset.forName(charset)).text())
                .containsExactly(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            text/html; charset=ISO-8559-1 | <meta charset="utf-8">          | UTF-8        | é
            text/html; charset="KOI8-R"   | <meta charset="utf-8">          | KOI8-R       | ж
            text/html; charset=iso-8859-1 | ``                              | windows-1252 | €
            text/html; charset=shift_jis  | ``                              | windows-31j  | ①
            text/html; charset=gb2312     | ``                              | GBK          | 镕
            text/html; charset=euc-kr     | ``                              | x-windows-949 | 똠
            text/html; charset=latin1     | \uFEFF                          | UTF-8        | é
            text/html                     | \uFEFF                          | UTF-16LE     | é
            text/html                     | <?xml version="1.0" encoding="iso-8859-5"?> | ISO-8859-5 | ж
            """)
    void theBomBeatsTheHeaderWhichBeatsThePage(String type, String start, String charset, String text) {
        assertThat(TestDocuments.as(type, start + "<p>" + text, Charset.forName(charset))
                        .text())
                .containsExactly(text);
    }

    @Test
    void aStrayByteDoesNotSpoilUndeclaredUtf8() {
        ByteString body = ByteString.copyFromUtf8("<p>Совет порта<p>").concat(ByteString.fromHex("a9"));

        assertThat(TestDocuments.with(Map.of(), PageRole.PAGE_ROLE_PAGE, body).text())
                .startsWith("Совет порта");
    }
}
