version: 2
updates:
  - package-ecosystem: maven
    directories: ["/", "/consumers/alone", "/consumers/readme", "/consumers/woven", "/consumers/boot-4"]
    schedule:
      interval: weekly
    ignore:
      # Later versions need a newer JDK than 17, or a newer Maven than 3.8.
      - dependency-name: com.google.errorprone:error_prone_core
        versions: ["> 2.42.0"]
      - dependency-name: com.puppycrawl.tools:checkstyle
        versions: [">= 13"]
      - dependency-name: org.codehaus.mojo:aspectj-maven-plugin
        versions: ["> 1.16.1"]
  - package-ecosystem: maven
    directory: /consumers/boot-3
    schedule:
      interval: weekly
    ignore:
      - dependency-name: org.springframework.boot:*
        update-types: [version-update:semver-major]
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
