<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <property><name>fs.defaultFS</name><value>hdfs://${env.HDFS_NAMENODE}:8020</value></property>
  <property><name>hadoop.tmp.dir</name><value>/tmp/hadoop</value></property>
  <property><name>io.file.buffer.size</name><value>65536</value></property>

  <!-- A namenode's pod comes back under another address: give up on the old one quickly. -->
  <property><name>ipc.client.connect.timeout</name><value>3000</value></property>
  <property><name>ipc.client.connect.max.retries.on.timeouts</name><value>3</value></property>
  <property><name>ipc.client.connect.retry.interval</name><value>500</value></property>
  <property><name>ipc.client.rpc-timeout.ms</name><value>30000</value></property>
</configuration>
