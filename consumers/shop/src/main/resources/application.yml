server.address: 127.0.0.1
spring.jpa.open-in-view: false
logging.structured.format.console: logstash
management:
  endpoints.web.exposure.include: decorators, prometheus
  endpoint.decorators.access: unrestricted
resilience4j.retry.instances.supplier.wait-duration: 1ms
decorators:
  misuse: fail
  capitalized.enabled: true
  rules:
    - pointcut: execution(* com.example.shop.Shop.restock())
      decorator: timed
      with: { value: restocking, extra-tags: [supplier, acme] }
