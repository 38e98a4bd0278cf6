<configuration>
  <appender name="discard" class="ch.qos.logback.core.helpers.NOPAppender"/>
  <appender name="errors" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <filter class="ch.qos.logback.classic.filter.ThresholdFilter">
      <level>ERROR</level>
    </filter>
    <encoder>
      <pattern>%msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.springframework">
    <appender-ref ref="errors"/>
  </logger>
  <root level="INFO">
    <appender-ref ref="discard"/>
  </root>
</configuration>
