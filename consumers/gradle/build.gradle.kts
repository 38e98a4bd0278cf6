// As Spring Initializr writes it. ../run sets Boot's version, and appends the README's lines for Gradle.
plugins {
    java
    id("org.springframework.boot") version "4.2.0"
    id("io.spring.dependency-management") version "1.1.7"
}

