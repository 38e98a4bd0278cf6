package com.example.restaurant;

import java.util.Map;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.web.SecurityFilterChain;

/** Says who is calling. What they may do under {@code /api} is decided by the decorators on the services. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {

    private static final Map<String, String> ROLES = Map.of("waiter", "WAITER", "manager", "MANAGER");

    @Bean
    SecurityFilterChain filterChain(HttpSecurity http) {
        return http.authorizeHttpRequests(requests -> requests.requestMatchers(HttpMethod.GET, "/actuator/**")
                        .permitAll()
                        .requestMatchers(HttpMethod.HEAD, "/actuator/**")
                        .permitAll()
                        .requestMatchers("/actuator/**")
                        .hasRole("MANAGER")
                        .anyRequest()
                        .permitAll())
                .httpBasic(Customizer.withDefaults())
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                // There is no cookie, and no other site's form can send JSON or a DELETE, as each write needs.
                .csrf(csrf -> csrf.disable())
                .headers(headers -> headers.contentSecurityPolicy(
                        policy -> policy.policyDirectives("default-src 'self'; img-src 'self' data:")))
                .build();
    }

    /** Each password is the user's name, which will do for a demo on loopback. */
    @Bean
    UserDetailsService staff() {
        return name -> {
            String role = ROLES.get(name);
            if (role == null) {
                throw new UsernameNotFoundException("Nobody of that name works here");
            }
            return User.withUsername(name).password("{noop}" + name).roles(role).build();
        };
    }
}
