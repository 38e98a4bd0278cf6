package com.example.restaurant;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication(proxyBeanMethods = false)
public class RestaurantApplication {

    public static void main(String[] arguments) {
        SpringApplication.run(RestaurantApplication.class, arguments);
    }
}
