package com.example.shop;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

/** Boot's slice annotations, whose packages differ between its versions. */
final class Slices {
    private Slices() {}

    @Retention(RUNTIME)
    @WebMvcTest
    @interface Web {}

    @Retention(RUNTIME)
    @DataJpaTest
    @interface Jpa {}
}
