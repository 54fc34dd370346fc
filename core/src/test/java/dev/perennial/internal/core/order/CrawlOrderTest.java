package dev.perennial.internal.core.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrawlOrderTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "topic:art | Art and artists, from the start | 2",
                "Topic: Backup, restore | /docs/backup-and_RESTORE.html | 2",
                "topic:caf\u00e9 | CAFE\u0301 | 1",
                "topic:\u6570\u636e | \u5173\u7cfb\u6570\u636e\u5e93 | 1",
                "topic:c++ | c and C++ | 1"
            })
    void aTopicIsMentionedWhereAWordBeginsWithOneOfItsOwn(String order, String text, int mentions) {
        assertThat(CrawlOrder.parse(order).topic().orElseThrow().mentionsIn(text))
                .isEqualTo(mentions);
    }

    @ParameterizedTest
    @CsvSource({"depth, is not one of breadth", "topic, topic:WORDS", "'topic: ,', needs 1 to 32 words"})
    void aWrongOrderIsNamed(String order, String message) {
        assertThatThrownBy(() -> CrawlOrder.parse(order))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
