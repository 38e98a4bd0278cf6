package dev.decorators.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.decorators.logging.Masked;
import java.net.URI;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an object shows, and the ways in which a secret is known. */
class SecretsTest {

    static class Form {
        final String login = "ada";
        final String password = "hunter2";
        final String taxNumber = "TAX-1";

        @Override
        public String toString() {
            return "Form for " + login;
        }
    }

    static class Silent {
        final String password = "hunter2";
        final String taxNumber = "TAX-1";
    }

    record Terse(String login, String taxNumber) {
        @Override
        public final String toString() {
            return login;
        }
    }

    @SuppressWarnings("serial")
    static class Claims extends HashMap<String, String> {
        @Override
        public String toString() {
            return size() + " claims";
        }
    }

    @Test
    void objectShowsNoMoreThanItsOwnToString() {
        Claims claims = new Claims();
        claims.put("taxNumber", "TAX-1");
        assertThat(Lines.of(List.of(new Form(), new Silent(), new Terse("ada", "TAX-1"), claims, "hi".getBytes())))
                .isEqualTo("[Form for ada, Silent, ada, 1 claims, byte[2]]");
    }

    @Test
    void everyFieldIsAnExplicitChoice() {
        assertThat(new Lines(Map.of("decorators.logged.all-fields", true))
                        .forCallWith(new Form(), null)
                        .argument(0))
                .isEqualTo("Form[login=\"ada\", password=***, taxNumber=\"TAX-1\"]");
    }

    @JsonIgnoreProperties("listed")
    static class Talkative {
        @JsonIgnore
        String ignored = "one-1";

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        String written = "two, 2";

        @JsonIgnore(false)
        String sent = "sent";

        @JsonProperty("api_key")
        String renamed = "three-3";

        String listed = "four-4";
        int digit = 7;
        char[] password = {'p', 'w'};

        @Masked
        int getDigit() {
            return digit;
        }

        @Override
        public String toString() {
            return String.join(" ", ignored, written, sent, renamed.toUpperCase(), listed) + " " + getDigit() + " "
                    + Arrays.toString(password);
        }
    }

    record Encoding(String user, String password) {
        @Override
        public String toString() {
            return Base64.getEncoder().encodeToString((user + ":" + password).getBytes());
        }
    }

    record Computing(String first, String second) {
        @Masked
        String whole() {
            return first + second;
        }

        @Override
        public String toString() {
            return whole();
        }
    }

    @Test
    void secretsAreTakenOutOfAnObjectsOwnText() {
        assertThat(Lines.of(new Talkative())).isEqualTo("*** *** sent *** *** *** ***");
        assertThat(Lines.of(new Encoding("ada", "hunter2"))).isEqualTo("Encoding");
        assertThat(Lines.of(new Computing("hun", "ter2"))).isEqualTo("Computing");
    }

    record Card(String cvv, String pin, String otp, String ssn, String shipping, String footprint) {}

    record Status(boolean credentialsNonExpired, @Masked boolean flagged) {}

    record Header(String name, String value) {}

    record ApiToken(String value, int uses) {}

    @Test
    void recordsAndHoldersAreOpened() {
        assertThat(Lines.of(new Card("1", "2", "3", "4", "post", "small")))
                .isEqualTo("Card[cvv=***, pin=***, otp=***, ssn=***, shipping=\"post\", footprint=\"small\"]");
        assertThat(Lines.of(new Status(true, true))).isEqualTo("Status[credentialsNonExpired=true, flagged=***]");
        assertThat(Lines.of(List.of(new Header("X-Api-Key", "abc"), new Header("Accept", "text"))))
                .isEqualTo("[Header[name=\"X-Api-Key\", value=***], Header[name=\"Accept\", value=\"text\"]]");
        assertThat(Lines.of(Map.of("name", "DB_PASSWORD", "value", "abc"))).contains("\"value\"=***");
        assertThat(Lines.of(new ApiToken("abc", 2))).isEqualTo("ApiToken[value=***, uses=2]");
        assertThat(Lines.of(List.of("--password", "abc", "--host", "db")))
                .isEqualTo("[\"--password\", ***, \"--host\", \"db\"]");
        assertThat(Lines.of(Map.of("amount", 4111111111111111L))).isEqualTo("{\"amount\"=***}");
    }

    @Test
    void namesCountInAnyCasing() {
        String names = "password PASSWORD Pass-Word pAsSwOrD userpassword USERPASSWORD passwords password2 pwd2 mypwd"
                + " passwordhash PASSWORDhash mySECRETvalue newPassword passwordConfirmation APIKEY APIKey apiKeys"
                + " x-api-key xapikey api_key_v2 accesstoken refresh_token JWTtoken tokenValue tokens clientsecret"
                + " client.secret secretKey secretId credentials AWS_SECRET_ACCESS_KEY privateKeyPem Authorization"
                + " Set-Cookie JSESSIONID resetKey activation_key pinCode PINCODE PINs cardPin cvv2 CVC smsOtp userSSN"
                + " cardNumber passwordResetUrl tokensByUserId passphrase dbPass pw";
        assertThat(names.split(" "))
                .allSatisfy(name -> assertThat(Lines.of(Map.of(name, "abc"))).endsWith("=***}"));
    }

    @ParameterizedTest
    @CsvSource({
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789",
        "abcdefghijklmnopqrstuvwxyz0123456789",
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567",
        "0123456789abcdef"
    })
    void keyIsSecretWhenItLooksGenerated(String alphabet) {
        Random random = new Random(1);
        long shown = IntStream.range(0, 5_000)
                .mapToObj(round -> random.ints(20, 0, alphabet.length())
                        .collect(
                                StringBuilder::new,
                                (key, at) -> key.append(alphabet.charAt(at)),
                                StringBuilder::append))
                .filter(key -> !Lines.of(Map.of("key", key.toString())).contains("***"))
                .count();
        assertThat(shown)
                .as("of 5,000 keys, those that happen to read as words")
                .isLessThan(25);
        assertThat(List.of("9f86d081884c7d659a2feaa0c55ad015", "73920183746501928374"))
                .allSatisfy(key -> assertThat(Lines.of(Map.of("key", key))).doesNotContain(key));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", quoteCharacter = '`', textBlock = """
            got eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhZGEifQ.c2ln from ada -> got *** from ada
            Bearer abcdef -> Bearer ***
            sent bearer mF_9.B5f-4 twice -> sent bearer *** twice
            sent Basic YWRhOmh1bnRlcjI= twice -> sent Basic *** twice
            a -----BEGIN RSA PRIVATE KEY----- MIIE -----END RSA PRIVATE KEY----- b -> a *** b
            is $2a$10$N9qo8uLOickgx2ZMRZoMyeIjZAgcfl7p92ldGxad68LJZdL17lhWy now -> is *** now
            [$argon2id$v=19$m=65536,t=3,p=4$c2FsdA$aGFzaA] -> [***]
            stored {noop}hunter2 -> stored ***
            use sk_live_abcdefghijklmnop here -> use *** here
            paid 4111111111111111. -> paid ***.
            paid 5500-0000-0000-0004 12/30 -> paid *** 12/30
            paid 3782 822463 10005 -> paid ***
            jdbc:postgresql://db/app?password=hunter2&ssl=true -> jdbc:postgresql://db/app?password=***&ssl=true
            jdbc:sqlserver://db;user=sa;password=a b;encrypt=true -> jdbc:sqlserver://db;user=sa;password=***;encrypt=true
            jdbc:oracle:thin:scott/tiger@db:1521 -> jdbc:oracle:thin:***@db:1521
            amqp://ada:p@ss@broker:5672/a@b -> amqp://***@broker:5672/a@b
            redis://ada:p/ss@cache -> redis://***@cache
            /activate?key=Eh30UoPfVrzxqZvt2N3t&lang=en -> /activate?key=***&lang=en
            /login?next=%2Fa%3Ftoken%3Dabc&lang=en -> /login?next=%2Fa%3Ftoken%3D***&lang=en
            user[password]=a&b&user[name]=ada -> user[password]=***
            {"user":"ada","password" : "a\\"b, c","n":1} -> {"user":"ada","password" : "***","n":1}
            {"body":"{\\"pin\\":\\"12\\",\\"n\\":1}"} -> {"body":"{\\"pin\\":\\"***\\",\\"n\\":1}"}
            {"cvv":123,"credentials":{"a":"}","b":[1]},"n":1} -> {"cvv":***,"credentials":***,"n":1}
            [{"name":"password","value":"abc"},{"name":"a","value":"b"}] -> [{"name":"password","value":"***"},{"name":"a","value":"b"}]
            <a><wsse:Password Type="text">abc</wsse:Password></a> -> <a><wsse:Password Type="text">***</wsse:Password></a>
            User(name=ada, password=correct horse, age=3) -> User(name=ada, password=***, age=3)
            User{password='it's', age=3} -> User{password='***', age=3}
            login with password=abc failed -> login with password=*** failed
            Cookie: a=1; b=2 -> Cookie: ***
            sent Authorization: Token abc twice -> sent Authorization: *** twice
            psql --password abc --host db -> psql --password *** --host db
            create user ada password 'abc' -> create user ada password '***'
            Key (reset_token)=(abc) already exists -> Key (reset_token)=*** already exists
            field 'secret': rejected value [abc]; codes [Size] -> field 'secret': rejected value [***]; codes [Size]
            bad privateKey: -----BEGIN PRIVATE KEY----- MIIE -----END PRIVATE KEY----- b -> bad privateKey: *** b
            bad cardNumber=4111 1111 1111 1111 given -> bad cardNumber=*** given
            bad credentials: password: abc given -> bad credentials: *** *** given
            sent authorization=bearer abc twice -> sent authorization=*** twice
            Map(password->abc, age->3) -> Map(password->***, age->3)
            /a?h=Bearer%20a1b2 -> /a?h=Bearer%20***
            {"type":"password","value":"abc"} -> {"type":"password","value":"***"}
            the header was Bearer abcdef, twice -> the header was Bearer ***, twice
            """)
    void formGivesSecretAwayInsideLongerText(String text, String shown) {
        assertThat(Lines.DEFAULT.forCallWith(null, null).text(text)).isEqualTo(shown);
    }

    @Test
    void secretOfOneArgumentIsMaskedInAllElse() {
        CallRenderer call = Lines.DEFAULT.forCallWith(
                "is HUNTER2 or p%40ss+word?", List.of(new Form(), Map.of("pin", "p@ss word")));
        assertThat(call.argument(0)).isEqualTo("\"is *** or ***?\"");
        assertThat(Lines.DEFAULT
                        .forCallWith(URI.create("https://ada:hunter2@db/"), null)
                        .failure(new IllegalStateException("hunter2 is wrong")))
                .isEqualTo("IllegalStateException: *** is wrong");
    }

    @Test
    void indentedValueIsMaskedToTheEndOfItsLine() {
        assertThat(Lines.of("pin\t=\t1234")).doesNotContain("1234");
        assertThat(Lines.of("db:\n  password: correct horse\n  host: a"))
                .isEqualTo("\"db:\\n  password: ***\\n  host: a\"");
    }

    @Test
    void secretIsKnownLateInLongListAndBehindFloodOfOthers() {
        List<String> codes =
                IntStream.range(0, 300).mapToObj(n -> "code" + n + "x").toList();
        assertThat(Lines.DEFAULT.forCallWith(Map.of("backupCodes", codes), null).text("used code299x"))
                .isEqualTo("used ***");
        List<String> flood = IntStream.range(0, 100)
                .mapToObj(row -> IntStream.range(0, 30)
                        .mapToObj(n -> "pin=" + row + "x" + n)
                        .toList()
                        .toString())
                .toList();
        assertThat(Lines.DEFAULT.forCallWith(flood, new Form()).text("bad hunter2"))
                .doesNotContain("hunter2");
    }

    @Test
    void failureAsValueShowsItsMaskedMessage() {
        assertThat(Lines.DEFAULT
                        .forCallWith(new IllegalStateException("bad hunter2"), new Form())
                        .argument(0))
                .isEqualTo("IllegalStateException: bad ***");
    }

    @Test
    void addedNameIsMaskedWhateverFollowsIt() {
        Lines lines = new Lines(Map.of("decorators.logged.also-masked", "tax,birth"));
        assertThat(List.of("taxId", "birthDate", "dateOfBirth"))
                .allMatch(name ->
                        lines.forCallWith(Map.of(name, "abc"), null).argument(0).endsWith("=***}"));
        assertThat(lines.forCallWith(Map.of("syntax", "abc"), null).argument(0)).contains("abc");
    }

    @Test
    void shortSecretIsNotMaskedInsideLongerNumbers() {
        assertThat(Lines.DEFAULT
                        .forCallWith(Map.of("cvv", 123), List.of(123, 41234, "cvv123"))
                        .argument(1))
                .isEqualTo("[***, 41234, \"cvv***\"]");
    }

    @Test
    void tellsWhetherValueMayBecomeTag() {
        CallRenderer call = Lines.DEFAULT.forCallWith(new Form(), null);
        assertThat(List.of("hunter2", "user:hunter2", new Form(), "4111111111111111", "x".repeat(300) + " Bearer a1b2"))
                .allMatch(call::isSecret);
        assertThat(List.of("ada", 7, true, UUID.randomUUID(), Thread.State.NEW, List.of("TAX-1")))
                .noneMatch(call::isSecret);
    }
}
