<?xml version="1.0" encoding="UTF-8"?>
<!-- Read only when the JVM runs AspectJ's agent. Add exclusions of your own in another META-INF/aop.xml. -->
<aspectj>
  <aspects>
    <aspect name="dev.decorators.weaving.DecoratingAspect"/>
  </aspects>
  <weaver options="-Xlint:ignore -nowarn">
    <exclude within="java..*"/>
    <exclude within="javax..*"/>
    <exclude within="jakarta..*"/>
    <exclude within="jdk..*"/>
    <exclude within="sun..*"/>
    <exclude within="com.sun..*"/>
    <exclude within="kotlin..*"/>
    <exclude within="kotlinx..*"/>
    <exclude within="scala..*"/>
    <exclude within="groovy..*"/>
    <exclude within="org.springframework..*"/>
    <exclude within="org.aspectj..*"/>
    <exclude within="org.aopalliance..*"/>
    <exclude within="org.apache..*"/>
    <exclude within="org.eclipse..*"/>
    <exclude within="org.hibernate..*"/>
    <exclude within="org.jboss..*"/>
    <exclude within="org.glassfish..*"/>
    <exclude within="org.slf4j..*"/>
    <exclude within="ch.qos..*"/>
    <exclude within="io.micrometer..*"/>
    <exclude within="io.prometheus..*"/>
    <exclude within="io.opentelemetry..*"/>
    <exclude within="io.netty..*"/>
    <exclude within="io.grpc..*"/>
    <exclude within="io.lettuce..*"/>
    <exclude within="io.r2dbc..*"/>
    <exclude within="io.swagger..*"/>
    <exclude within="io.github.resilience4j..*"/>
    <exclude within="reactor..*"/>
    <exclude within="org.reactivestreams..*"/>
    <exclude within="com.fasterxml..*"/>
    <exclude within="tools.jackson..*"/>
    <exclude within="org.yaml..*"/>
    <exclude within="com.google..*"/>
    <exclude within="com.github.benmanes..*"/>
    <exclude within="com.zaxxer..*"/>
    <exclude within="org.h2..*"/>
    <exclude within="org.postgresql..*"/>
    <exclude within="com.mysql..*"/>
    <exclude within="org.mariadb..*"/>
    <exclude within="oracle..*"/>
    <exclude within="com.mongodb..*"/>
    <exclude within="org.bson..*"/>
    <exclude within="org.flywaydb..*"/>
    <exclude within="liquibase..*"/>
    <exclude within="org.jooq..*"/>
    <exclude within="org.antlr..*"/>
    <exclude within="org.thymeleaf..*"/>
    <exclude within="org.HdrHistogram..*"/>
    <exclude within="software.amazon..*"/>
    <exclude within="okhttp3..*"/>
    <exclude within="net.bytebuddy..*"/>
    <exclude within="org.objenesis..*"/>
    <exclude within="org.junit..*"/>
    <exclude within="org.opentest4j..*"/>
    <exclude within="org.mockito..*"/>
    <exclude within="org.assertj..*"/>
    <exclude within="org.hamcrest..*"/>
    <exclude within="org.awaitility..*"/>
    <exclude within="org.testcontainers..*"/>
    <exclude within="org.openjdk..*"/>
    <exclude within="org.jetbrains..*"/>
    <exclude within="com.intellij..*"/>
    <exclude within="*..*$$SpringCGLIB$$*"/>
    <exclude within="*..*$MockitoMock$*"/>
    <exclude within="*..*$HibernateProxy*"/>
  </weaver>
</aspectj>
