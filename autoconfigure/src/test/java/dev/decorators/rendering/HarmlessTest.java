package dev.decorators.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A log full of masks is of no use. */
class HarmlessTest {

    private static final List<String> NAMES = List.of("""
            id userId orderId customer_id tenantId correlationId traceId requestId tokenId credentialId accessKeyId uuid
            orderNumber invoiceNumber trackingNumber accountName sku ean isbn quantity amount currency price total
            discount discardNumber vat taxRate status state type category title description comment note subject
            login username firstName lastName email city street zipCode postalCode countryCode locale langKey timeZone
            shipping shippingAddress footprint mapping grouping shopping spinner opinion pinned pineapple ping pinterest
            topping spin alpine hotpot rootPath slotPosition classname businessName addressNumber lessons
            secretary secretariat secretion tokenizer tokenized tokenization passwordless cookiecutter credentialing
            passenger passport passage compass bypass boardingPass passCount author authority authorName authorized
            keyboard keyword keynote monkey turkey hockey key sortKey cacheKey partitionKey primaryKey messageKey
            idempotencyKey publicKey routingKey code errorCode productCode promoCode statusCode session sessionCount
            tokenCount tokenType tokenExpiry tokenExpiresIn token_ttl tokenUri tokenEndpoint passwordLength
            passwordPolicy passwordChangedAt passwordStrength password.min-length pinAttempts otpLength cookieDomain
            cookiePath cookieConsent authorizationUri authorizationStatus credentialType secretVersion apiKeyId
            cardType cardHolder cardBrand shipToKenya page size offset limit sort query filter createdAt version hash
            """.strip().split("\\s+"));

    private static final List<String> VALUES = List.of("""
            en | en-US | EUR | user:17 | ORD-2024-000123 | INV/2024/0042 | 1Z999AA10123456784 | SKU-88213-XL
            4006381333931 | 978-3-16-148410-0 | 1718000000000 | 1234567890123456 | 4111111111111112 | 20240615123045
            1541815603606036480 | +49 30 1234567 | 0.4111111111111111 | 192.168.0.1:8080 | 12:30:45 | 1.2.3-SNAPSHOT
            2024-06-15T12:30:45Z | 41111111-1111-1111-8111-111111111111 | ada@example.org | Ada Lovelace | $1$ off
            https://example.org:8443/users/@ada?page=2&sort=name | mailto:ada@example.org | /var/log/app.log
            https://example.org/search?key=user&code=DE | jdbc:postgresql://db:5432/app?ssl=true | http://[::1]/a@b
            the bearer of bad news | Bearer bonds are due. | Missing Bearer token | Basic plan | basic information | Reset your password
            Your token has expired | Password must have 8 characters | tokenCount=3 | maxTokens=400 | passwordless=yes
            {"credentialsNonExpired":true,"password":null} | {"name":"colour","value":"red"} | <name>Ada</name>
            shipping=express, footprint=small | select * from users where id = 7 | -----BEGIN CERTIFICATE-----
            text/html; charset=UTF-8 | com.example.orders.OrderService | ASIA-PACIFIC-SOUTHEAST | eyJust a typo
            9fceb02d0ae598e95dc970b74767f19372d61af8 | Grüße aus Köln | 東京都 | {name} has {count} items | a => b
            """.strip().split(" \\| |\n"));

    private static final List<String> KEYS = List.of(
            "en",
            "user:17",
            "productCatalogPage2",
            "customerShippingAddress",
            "ORDER-2024-000123456",
            "reports/2024/summary.pdf",
            "error.validation.required",
            "INTERNATIONAL_SHIPPING",
            "feature-checkout-redesign",
            "workflowDefinitionName",
            "exports/json/customers",
            "spring.datasource.hikari.maximum-pool-size",
            "monthlyInvoiceSummary2024",
            "oauth2ClientRegistration",
            "550e8400-e29b-41d4-a716-446655440000");

    @Test
    void namesAndValuesOfBusinessCodeStayReadable() {
        assertThat(NAMES.size() + VALUES.size() + KEYS.size()).isGreaterThanOrEqualTo(200);
        assertThat(NAMES)
                .allSatisfy(name -> assertThat(Lines.of(Map.of(name, "tea"))).endsWith("=\"tea\"}"));
        assertThat(VALUES)
                .allSatisfy(value -> assertThat(
                                Lines.DEFAULT.forCallWith(value, null).text(value))
                        .isEqualTo(value));
        assertThat(KEYS)
                .allSatisfy(key -> assertThat(Lines.of(Map.of("key", key))).contains(key));
    }

    @Test
    void countsIdsAndUuidsStay() {
        assertThat(Lines.of(List.of(Map.of("promptTokens", 12), Map.of("orderId", 4111111111111111L))))
                .doesNotContain("***");
        Random random = new Random(1);
        for (int round = 0; round < 2_000; round++) {
            String uuid = new UUID(random.nextLong(), random.nextLong()).toString();
            assertThat(Lines.of(Map.of("key", uuid))).contains(uuid);
        }
    }

    static class Applicant {
        String nickname;

        @JsonIgnore
        String invitation;

        @Override
        public String toString() {
            return "Applicant{nickname='" + nickname + "', invitation='" + invitation + "'}";
        }
    }

    @Test
    void secretThatIsUnsetMasksNoOtherNull() {
        assertThat(Lines.of(new Applicant())).isEqualTo("Applicant{nickname='null', invitation='***'}");
    }
}
