package dev.decorators.rendering;

import dev.decorators.toolkit.Supertypes;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * What is worth showing of the frameworks' own objects, whose {@code toString} shows too much, too little or their
 * insides. They are known by name, so that each library stays optional, and asked only what changes nothing.
 */
final class FrameworkViews {

    private static final String HTTP = "org.springframework.http.";
    private static final String WEB = "org.springframework.web.";
    private static final String SECURITY = "org.springframework.security.core.";
    private static final String VALIDATION = "org.springframework.validation.";
    private static final String SERVLET = "jakarta.servlet.http.";
    private static final int MAX_ERRORS = 20;
    private static final int LONGEST_PREFERENCE = 8;

    /** The first that fits is used. */
    private static final List<View> VIEWS = List.of(
            getters("reactor.core.publisher.Mono"),
            getters("reactor.core.publisher.Flux"),
            getters("org.reactivestreams.Publisher"),
            getters("kotlinx.coroutines.flow.Flow"),
            getters(SERVLET + "HttpSession"),
            getters(WEB + "server.WebSession"),
            request(SERVLET + "HttpServletRequest", "getMethod", "getRequestURI"),
            request(HTTP + "HttpRequest", "getMethod", "getURI"),
            request(WEB + "servlet.function.ServerRequest", "method", "uri"),
            request(WEB + "reactive.function.server.ServerRequest", "method", "uri"),
            request(WEB + "reactive.function.client.ClientRequest", "method", "url"),
            request("java.net.http.HttpRequest", "method", "uri"),
            standIn(WEB + "server.ServerWebExchange", exchange -> ask(exchange, "getRequest")),
            standIn(WEB + "context.request.NativeWebRequest", request -> ask(request, "getNativeRequest")),
            getters(SERVLET + "HttpServletResponse", "status=getStatus"),
            getters(HTTP + "server.reactive.ServerHttpResponse", "status=getStatusCode"),
            getters(WEB + "servlet.function.ServerResponse", "status=statusCode"),
            getters(WEB + "reactive.function.server.ServerResponse", "status=statusCode"),
            getters(WEB + "reactive.function.client.ClientResponse", "status=statusCode"),
            getters("java.net.http.HttpResponse", "status=statusCode"),
            getters(HTTP + "ResponseEntity", "status=getStatusCode", "body=getBody", "headers=getHeaders"),
            getters(HTTP + "RequestEntity", "method=getMethod", "body=getBody", "headers=getHeaders"),
            getters(HTTP + "HttpEntity", "body=getBody", "headers=getHeaders"),
            standIn(HTTP + "HttpStatusCode", status -> ask(status, "value")),
            standIn(HTTP + "HttpHeaders", FrameworkViews::headers),
            standIn("java.net.http.HttpHeaders", headers -> ask(headers, "map")),
            cookie(HTTP + "ResponseCookie"),
            cookie(HTTP + "HttpCookie"),
            cookie(SERVLET + "Cookie"),
            cookie("java.net.HttpCookie"),
            new View(SECURITY + "Authentication", (value, names) -> authentication(value)),
            getters(SECURITY + "context.SecurityContext", "authentication=getAuthentication"),
            getters("org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal", "name=getName"),
            new View(VALIDATION + "BindingResult", (value, names) -> errors(value)),
            new View(VALIDATION + "Errors", (value, names) -> errors(value)),
            getters(VALIDATION + "FieldError", "field=getField", "code=getCode"),
            getters(VALIDATION + "ObjectError", "object=getObjectName", "code=getCode"),
            new View("jakarta.validation.ConstraintViolation", (value, names) -> violation(value)),
            getters(
                    "org.springframework.data.domain.Page",
                    "number=getNumber",
                    "size=getSize",
                    "total=getTotalElements",
                    "content=getContent"),
            getters("org.springframework.data.domain.Slice", "number=getNumber", "size=getSize", "content=getContent"),
            getters(WEB + "multipart.MultipartFile", "name=getName", "filename=getOriginalFilename", "size=getSize"),
            getters(SERVLET + "Part", "name=getName", "filename=getSubmittedFileName", "size=getSize"),
            getters(HTTP + "codec.multipart.FilePart", "name=name", "filename=filename"),
            getters(HTTP + "codec.multipart.Part", "name=name"),
            getters("org.springframework.messaging.Message", "payload=getPayload", "headers=getHeaders"));

    private FrameworkViews() {}

    static @Nullable View of(Class<?> type) {
        return Throwable.class.isAssignableFrom(type)
                ? null
                : VIEWS.stream()
                        .filter(view -> Supertypes.includes(type, view.type))
                        .findFirst()
                        .orElse(null);
    }

    /** Whether it is what its holder carries, and so as secret as the holder's place makes it. */
    static boolean isContent(Member member) {
        return "body".equals(member.label()) || "payload".equals(member.label()) || "content".equals(member.label());
    }

    /** Shows {@code Type[label=…]} for each {@code label=getter}. */
    private static View getters(String type, String... labelled) {
        List<String[]> getters =
                Stream.of(labelled).map(each -> each.split("=")).toList();
        return new View(
                type,
                (value, names) -> getters.stream()
                        .map(getter -> Member.field(getter[0], ask(value, getter[1])))
                        .toList());
    }

    /** Shows another value in its place. */
    private static View standIn(String type, Function<Object, @Nullable Object> other) {
        return new View(
                type,
                (value, names) -> List.of(new Member(Member.Kind.ELEMENT, null, Secrecy.NONE, other.apply(value))));
    }

    /** {@code GET /path}. The query, the headers and the body are where its secrets are. */
    private static View request(String type, String method, String address) {
        return standIn(type, request -> {
            Object path = ask(request, address);
            return new Words(ask(request, method) + " " + (path instanceof URI uri ? uri.getRawPath() : path));
        });
    }

    /** Any name may be that of a session's cookie, so only what looks like a preference is shown: {@code dark}. */
    private static View cookie(String type) {
        return new View(type, (cookie, names) -> {
            String name = String.valueOf(ask(cookie, "getName"));
            String value = Objects.toString(ask(cookie, "getValue"), "");
            boolean preference = value.length() <= LONGEST_PREFERENCE
                    && value.chars().noneMatch(Character::isDigit)
                    && value.chars().limit(2).allMatch(Character::isLowerCase)
                    && names.of(name) == Secrecy.NONE;
            return List.of(
                    Member.field("name", name),
                    Member.field("value", value).atLeast(preference ? Secrecy.NONE : Secrecy.MARKED));
        });
    }

    /** They are a map only before Spring 7. */
    private static Object headers(Object headers) {
        Map<Object, Object> map = new LinkedHashMap<>();
        if (ask(headers, "headerSet") instanceof Collection<?> entries) {
            for (Object entry : entries) {
                map.put(((Map.Entry<?, ?>) entry).getKey(), ((Map.Entry<?, ?>) entry).getValue());
            }
        }
        return map;
    }

    private static List<Member> authentication(Object authentication) {
        Object principal = ask(authentication, "getPrincipal");
        // For any other principal, the name is whatever its toString gives.
        boolean named = principal == null
                || principal instanceof String
                || Stream.of(
                                "java.security.Principal",
                                SECURITY + "AuthenticatedPrincipal",
                                SECURITY + "userdetails.UserDetails")
                        .anyMatch(type -> Supertypes.includes(principal.getClass(), type));
        List<Member> members = new ArrayList<>();
        members.add(
                named ? Member.field("name", ask(authentication, "getName")) : Member.field("principal", principal));
        members.add(Member.field("authorities", ask(authentication, "getAuthorities")));
        // Other credentials, such as a JWT, hold the name too.
        if (ask(authentication, "getCredentials") instanceof String secret && !secret.isEmpty()) {
            members.add(Member.field("credentials", secret).atLeast(Secrecy.MARKED));
        }
        return members;
    }

    /** Not the rejected values, nor the messages, which may quote them. */
    private static List<Member> errors(Object errors) {
        List<?> all = ask(errors, "getAllErrors") instanceof List<?> list ? list : List.of();
        return List.of(Member.field("errors", all.subList(0, Math.min(all.size(), MAX_ERRORS))));
    }

    private static List<Member> violation(Object violation) {
        return List.of(
                Member.field("field", String.valueOf(ask(violation, "getPropertyPath"))),
                Member.field("message", ask(violation, "getMessageTemplate")));
    }

    private static @Nullable Object ask(Object value, String getter) {
        Method method = ClassUtils.getPubliclyAccessibleMethodIfPossible(
                ClassUtils.getMethod(value.getClass(), getter, new Class<?>[0]), value.getClass());
        method.trySetAccessible();
        return ReflectionUtils.invokeMethod(method, value);
    }

    /** @param members fields to show under the type's name, or one element to show in its place */
    record View(String type, BiFunction<Object, SecretNames, List<Member>> members) {

        String name() {
            return ClassUtils.getShortName(type);
        }
    }

    /** Text that is shown without quotes. */
    record Words(String text) {}
}
