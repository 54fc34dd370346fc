package dev.perennial.internal.policy.predict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RatePredictorTest {
    @Test
    void learnsFromSectionsExtensionsQueriesAndDepthDespiteNoise() {
        Random random = new Random(1);
        List<RatePredictor.Example> examples = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            examples.add(example("/news/" + i + ".html", i % 20 == 0 ? 1 : 100));
            examples.add(example("/news/" + i + ".png", 1));
            examples.add(example("/docs/" + random.nextInt(1000), 10));
            examples.add(example("/docs/" + random.nextInt(1000) + "?live", 1000));
            examples.add(example("/docs/" + i + "/" + i + "/a/b", 0));
        }

        RatePredictor predictor = RatePredictor.train(examples).orElseThrow();

        assertThat(Stream.of("/news/x.html", "/news/x.png", "/docs/x", "/docs/x?live", "/docs/x/y/z/w")
                        .map(path -> predictor.rate("http://a.test" + path)))
                .containsExactly(100.0, 1.0, 10.0, 1000.0, 0.0);
    }

    @Test
    void tiedRatesMakeOneBinAndTooFewExamplesNoPredictor() {
        List<RatePredictor.Example> alike =
                IntStream.range(0, 10).mapToObj(i -> example("/" + i, 3)).toList();

        assertThat(RatePredictor.train(alike).orElseThrow().rate("http://other.test/"))
                .isEqualTo(3);
        assertThat(RatePredictor.train(alike.subList(0, 9))).isEmpty();
    }

    private static RatePredictor.Example example(String path, double rate) {
        return new RatePredictor.Example("http://a.test" + path, rate);
    }
}
