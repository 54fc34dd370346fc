package dev.perennial.internal.bench.soak;

import com.sun.management.UnixOperatingSystemMXBean;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.perennial.internal.testkit.ChildJvm;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryPoolMXBean;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** Looks into a child JVM through its local management agent. */
final class JvmProbe implements AutoCloseable {
    private final JMXConnector connector;
    private final MBeanServerConnection beans;

    @SuppressWarnings("BanJNDI") // The address comes from our own child, and holds no name to look up.
    JvmProbe(ChildJvm node) throws IOException {
        try {
            VirtualMachine jvm = VirtualMachine.attach(String.valueOf(node.pid()));
            try {
                connector = JMXConnectorFactory.connect(new JMXServiceURL(jvm.startLocalManagementAgent()));
            } finally {
                jvm.detach();
            }
        } catch (AttachNotSupportedException e) {
            throw new IOException("cannot attach to " + node, e);
        }
        beans = connector.getMBeanServerConnection();
    }

    /** Bytes in use after a full garbage collection. */
    long liveHeap() throws IOException {
        MemoryMXBean memory = ManagementFactory.getPlatformMXBean(beans, MemoryMXBean.class);
        memory.gc();
        long bytes = 0;
        for (var pool : ManagementFactory.getPlatformMXBeans(beans, MemoryPoolMXBean.class)) {
            var afterGc = pool.getCollectionUsage();
            bytes += afterGc == null ? 0 : afterGc.getUsed();
        }
        return bytes;
    }

    long fileHandles() throws IOException {
        return ManagementFactory.newPlatformMXBeanProxy(
                        beans, ManagementFactory.OPERATING_SYSTEM_MXBEAN_NAME, UnixOperatingSystemMXBean.class)
                .getOpenFileDescriptorCount();
    }

    /** One of the counters that a Cassandra node keeps for each table. */
    long tableCount(String keyspace, String table, String metric) throws IOException, JMException {
        String bean =
                "org.apache.cassandra.metrics:type=Table,keyspace=" + keyspace + ",scope=" + table + ",name=" + metric;
        return ((Number) beans.getAttribute(new ObjectName(bean), "Count")).longValue();
    }

    long diskBytes(String keyspace, String table) throws IOException, JMException {
        return tableCount(keyspace, table, "LiveDiskSpaceUsed");
    }

    /** What {@code nodetool flush} does, in a Cassandra node. */
    void flush(String keyspace, String... tables) throws IOException, JMException {
        beans.invoke(
                new ObjectName("org.apache.cassandra.db:type=StorageService"),
                "forceKeyspaceFlush",
                new Object[] {keyspace, tables},
                new String[] {String.class.getName(), String[].class.getName()});
    }

    /** What {@code nodetool compact} does. */
    void compact(String keyspace, String... tables) throws IOException, JMException {
        beans.invoke(
                new ObjectName("org.apache.cassandra.db:type=StorageService"),
                "forceKeyspaceCompaction",
                new Object[] {false, keyspace, tables},
                new String[] {"boolean", String.class.getName(), String[].class.getName()});
    }

    @Override
    public void close() throws IOException {
        connector.close();
    }
}
