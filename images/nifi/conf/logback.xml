<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%date{ISO8601} %level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>

  <!-- The framework logs every request and checkpoint at INFO. -->
  <logger name="org.apache.nifi.NiFi" level="INFO"/>
  <logger name="org.apache.nifi.runtime" level="INFO"/>
  <logger name="org.apache.nifi.web.server.JettyServer" level="INFO"/>
  <logger name="dev.stagewatch" level="INFO"/>
  <!-- Style remarks on NiFi's own REST classes. -->
  <logger name="org.glassfish.jersey.internal.Errors" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="console"/>
  </root>
</configuration>
