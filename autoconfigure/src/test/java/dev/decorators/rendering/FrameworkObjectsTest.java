package dev.decorators.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.logging.Logged;
import dev.decorators.support.Logs;
import dev.decorators.support.Web;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import jakarta.validation.constraints.Size;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.WebApplicationType;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.http.HttpHeaders;
import org.springframework.http.RequestEntity;
import org.springframework.http.ResponseCookie;
import org.springframework.http.ResponseEntity;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.mock.web.MockMultipartFile;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.validation.BindException;
import org.springframework.validation.BindingResult;
import org.springframework.validation.MapBindingResult;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.WebRequest;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

class FrameworkObjectsTest {

    @RegisterExtension
    final Logs logs = new Logs();

    @RestController
    static class Door {
        @Logged
        @GetMapping("/door")
        public ResponseEntity<String> open(
                HttpServletRequest request, WebRequest web, HttpServletResponse response, Authentication caller) {
            return ResponseEntity.ok().header("Set-Cookie", "id=S3CRET").body("open");
        }
    }

    @Test
    void objectsOfRealRequestReadWell() {
        try (Web app = new Web(
                WebApplicationType.SERVLET,
                List.of(Door.class, Web.ServletSecurity.class),
                "spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration")) {
            logs.beforeEach(null);
            assertThat(app.get("/door?code=S3CRET", "bob").body()).isEqualTo("open");
        }
        assertThat(logs.of(Door.class))
                .singleElement()
                .asString()
                .startsWith("open(request=GET /door, web=GET /door, response=HttpServletResponse[status=200],"
                        + " caller=Authentication[name=\"bob\", authorities=[")
                .contains("ROLE_USER")
                .endsWith("-> ResponseEntity[status=200, body=\"open\", headers={\"Set-Cookie\"=***}]");
    }

    @Test
    void reactiveObjectsShowNoInsides() {
        MockServerHttpRequest request =
                MockServerHttpRequest.get("/path?code=S3CRET").build();
        MockServerWebExchange exchange = MockServerWebExchange.from(request);
        assertThat(Lines.of(List.of(
                        Mono.just("S3CRET"), Flux.just(1).map(one -> one), request, exchange, exchange.getResponse())))
                .isEqualTo("[Mono, Flux, GET /path, GET /path, ServerHttpResponse[status=null]]");
        assertThat(Lines.of(CompletableFuture.completedFuture("S3CRET"))).isEqualTo("CompletableFuture");
    }

    @Test
    void responsesHaveOneFormat() {
        assertThat(Lines.of(List.of(
                        ResponseEntity.ok("tea"), ResponseEntity.notFound().build())))
                .isEqualTo("[ResponseEntity[status=200, body=\"tea\", headers={}],"
                        + " ResponseEntity[status=404, body=null, headers={}]]");
        assertThat(Lines.of(RequestEntity.post(URI.create("/a?code=S3CRET")).body(Map.of("pin", 1))))
                .isEqualTo("RequestEntity[method=POST, body={\"pin\"=***}, headers={}]");
    }

    @Test
    void headersCookiesAndSessionsLeakNothing() {
        HttpHeaders headers = new HttpHeaders();
        headers.setBasicAuth("S3CRET");
        headers.add("Accept", "text/plain");
        assertThat(Lines.of(headers)).isEqualTo("{\"Authorization\"=***, \"Accept\"=[\"text/plain\"]}");
        assertThat(Lines.of(ResponseCookie.from("refresh_token", "S3CRET").build()))
                .isEqualTo("ResponseCookie[name=\"refresh_token\", value=***]");
        assertThat(Lines.of(List.of(new Cookie("sid", "a1b2"), new Cookie("theme", "dark"), new MockHttpSession())))
                .isEqualTo("[Cookie[name=\"sid\", value=***], Cookie[name=\"theme\", value=\"dark\"], HttpSession]");
        assertThat(Lines.of(new GenericMessage<>("tea", Map.of("token", "S3CRET"))))
                .startsWith("Message[payload=\"tea\"")
                .doesNotContain("S3CRET");
    }

    @Test
    void authenticationShowsWhoButNotHow() {
        assertThat(Lines.of(new SecurityContextImpl(new UsernamePasswordAuthenticationToken("ada", "S3CRET"))))
                .isEqualTo(
                        "SecurityContext[authentication=Authentication[name=\"ada\", authorities=[], credentials=***]]");
        assertThat(Lines.of(new UsernamePasswordAuthenticationToken("S3CRET", "S3CRET")))
                .doesNotContain("S3CRET");
        assertThat(Lines.of(Web.user("ada", "ADMIN"))).contains("Username=ada").doesNotContain("noop");
    }

    record Signup(@Size(min = 9) String phrase) {}

    @Test
    void validationResultsLeaveOutWhatWasTyped() {
        BindingResult errors = new MapBindingResult(Map.of("phrase", "S3CRET"), "signup");
        errors.rejectValue("phrase", "Size");
        assertThat(Lines.of(errors)).isEqualTo("BindingResult[errors=[FieldError[field=\"phrase\", code=\"Size\"]]]");
        assertThat(Lines.DEFAULT.forCallWith(null, null).failure(new BindException(errors)))
                .contains("field 'phrase': rejected value [***]");
        try (ValidatorFactory validation = Validation.buildDefaultValidatorFactory()) {
            assertThat(Lines.of(validation.getValidator().validate(new Signup("S3CRET"))))
                    .startsWith("[ConstraintViolation[field=\"phrase\"")
                    .doesNotContain("S3CRET");
        }
    }

    @Test
    void pagesUploadsAndTreesReadWell() {
        assertThat(Lines.of(new PageImpl<>(List.of("tea"), PageRequest.of(0, 1), 3)))
                .isEqualTo("Page[number=0, size=1, total=3, content=[\"tea\"]]");
        assertThat(Lines.of(PageRequest.of(2, 10))).contains("number: 2", "size 10");
        assertThat(Lines.of(new MockMultipartFile("file", "keys.txt", null, "S3CRET".getBytes())))
                .isEqualTo("MultipartFile[name=\"file\", filename=\"keys.txt\", size=6]");
        assertThat(Lines.of(new JsonMapper().readTree("{\"user\":\"ada\",\"password\":\"S3CRET\"}")))
                .isEqualTo("{\"user\":\"ada\",\"password\":\"***\"}");
    }
}
