package dev.perennial.internal.runtime.monitor;

import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.net.InetSocketAddress;
import java.util.Optional;

/** The settings of the health and metrics endpoint. */
public final class MonitorSettings {
    /** Empty if it is off. */
    public static final Setting<Optional<InetSocketAddress>> MONITOR = Setting.of(
            SettingLevel.PROCESS,
            "monitor",
            "ADDRESS",
            "off",
            ValueParsers::listenAddress,
            "Where a crawl or a role serves /healthz, /readyz and /metrics, such as 127.0.0.1:8471. Port 0 takes any free port.");

    private MonitorSettings() {}
}
