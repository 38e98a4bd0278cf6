server:
  address: 127.0.0.1

spring:
  application:
    name: restaurant
  main:
    banner-mode: "off"
  mvc:
    problemdetails:
      enabled: true

decorators:
  mode: subclass
  misuse: fail
  rules:
    # Times every service method that has no @Timed of its own.
    - pointcut: within(com.example.restaurant..*) && @within(org.springframework.stereotype.Service)
      decorator: timed

management:
  endpoints:
    web:
      exposure:
        include: health, metrics, decorators
  endpoint:
    decorators:
      access: unrestricted

logging:
  pattern:
    console: "   %clr(%-4level) %clr(%logger{0}){cyan}: %msg%n%ex"
  level:
    org: warn
    com.zaxxer: warn
