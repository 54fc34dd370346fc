<!-- A group of one, without a socket. JGroups would otherwise look for other agents by multicast. -->
<config xmlns="urn:org:jgroups">
  <SHARED_LOOPBACK bind_addr="127.0.0.1" enable_diagnostics="false"/>
  <SHARED_LOOPBACK_PING/>
  <pbcast.NAKACK2/>
  <UNICAST3/>
  <pbcast.STABLE/>
  <pbcast.GMS join_timeout="100"/>
</config>
