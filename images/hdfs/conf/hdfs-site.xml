<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property><name>dfs.namenode.name.dir</name><value>file://${env.HDFS_DATA}/name</value></property>
  <property><name>dfs.datanode.data.dir</name><value>file://${env.HDFS_DATA}/blocks</value></property>

  <!-- Listen on every address, whatever the Service's name resolves to. -->
  <property><name>dfs.namenode.rpc-bind-host</name><value>0.0.0.0</value></property>
  <property><name>dfs.namenode.http-bind-host</name><value>0.0.0.0</value></property>
  <property><name>dfs.namenode.http-address</name><value>${env.HDFS_NAMENODE}:9870</value></property>

  <!-- A pod keeps its name but not its address, and has no reverse DNS entry until it is ready. -->
  <property><name>dfs.datanode.hostname</name><value>${env.HDFS_HOSTNAME}</value></property>
  <property><name>dfs.client.use.datanode.hostname</name><value>true</value></property>
  <property><name>dfs.datanode.use.datanode.hostname</name><value>true</value></property>
  <property><name>dfs.namenode.datanode.registration.ip-hostname-check</name><value>false</value></property>

  <!-- Without Kerberos a client may claim any user name, so permissions would guard nothing. -->
  <property><name>dfs.permissions.enabled</name><value>false</value></property>

  <!-- Serve again within seconds of a restart. -->
  <property><name>dfs.namenode.safemode.extension</name><value>1000</value></property>
  <property><name>dfs.heartbeat.interval</name><value>1s</value></property>
  <property><name>dfs.namenode.heartbeat.recheck-interval</name><value>30000</value></property>

  <!-- With so few datanodes, a busy or lost one has no stand-in. -->
  <property><name>dfs.namenode.redundancy.considerLoad</name><value>false</value></property>
  <property><name>dfs.client.block.write.replace-datanode-on-failure.best-effort</name><value>true</value></property>

  <!-- By default a datanode refuses its last GiB, so a volume of that size would hold nothing. -->
  <property><name>dfs.datanode.round-robin-volume-choosing-policy.additional-available-space</name><value>0</value></property>

  <!-- Closing a file often has to ask the namenode twice, by default 400 ms apart. -->
  <property><name>dfs.client.block.write.locateFollowingBlock.initial.delay.ms</name><value>10</value></property>
  <property><name>dfs.client.block.write.locateFollowingBlock.retries</name><value>11</value></property>
</configuration>
