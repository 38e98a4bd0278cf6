package com.example.shop;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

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
