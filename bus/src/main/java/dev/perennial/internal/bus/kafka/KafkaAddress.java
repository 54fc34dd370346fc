package dev.perennial.internal.bus.kafka;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.TimeoutException;

/** Where a crawl's topics are, and how to reach them. */
public record KafkaAddress(List<HostAndPort> brokers, String prefix, KafkaSecurity security) {
    KafkaAddress(List<HostAndPort> brokers, String prefix) {
        this(brokers, prefix, KafkaSecurity.NONE);
    }

    String nameOf(Topic<?> topic) {
        return prefix + topic.name();
    }

    /** What every client needs, in a map to add to. */
    Map<String, Object> clientConfig() {
        Map<String, Object> config = new HashMap<>();
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers());
        config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        config.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, List.of());
        security.addTo(config);
        return config;
    }

    String describe() {
        return "Kafka at " + servers();
    }

    UnavailableException unavailable(Throwable failure) {
        Throwable cause = Throwables.getRootCause(failure);
        if (cause instanceof ConfigException
                && String.valueOf(cause.getMessage()).contains("resolvable")) {
            return new UnavailableException(describe() + " cannot be found: unknown host", failure);
        }
        String problem = cause instanceof TimeoutException ? " does not answer" : " failed: " + cause.getMessage();
        return new UnavailableException(describe() + problem, failure);
    }

    private String servers() {
        return brokers.stream().map(HostAndPort::toString).collect(Collectors.joining(","));
    }
}
