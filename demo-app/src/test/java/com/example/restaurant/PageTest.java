package com.example.restaurant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class PageTest {

    private static final String PLACE = "[id='Orders.place'] ";
    private static final String PRICE = "[id='Fishmonger.price'] ";
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    private static ChromeDriver browser;

    private final int port;
    private final Client client;

    PageTest(@LocalServerPort int port) {
        this.port = port;
        this.client = new Client(port);
    }

    @BeforeAll
    static void openBrowser() {
        browser = Browser.open();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @BeforeEach
    void openPage() {
        browser.get("http://127.0.0.1:" + port + "/");
        click("#menu [value=Risotto]");
    }

    @AfterEach
    void dropChanges() {
        client.delete("/actuator/decorators/timed", "manager");
        client.delete("/actuator/decorators/logged", "manager");
    }

    @Test
    void managerPausesTheTimerAndTheCountStops() {
        long calls = client.timedCalls("place");
        click("#send");
        expect(PLACE + ".count", (calls + 1) + " calls");
        expect(PLACE + ".mean", " ms");
        expect("#orders li", "Risotto");
        expectAll(PLACE + ".label b", "@authenticated", "@logged", "@timed", "@transacted");

        click("[aria-label='Pause timed on Orders.place']");
        expect("#status", "403");
        click("[value=manager]");
        click("[aria-label='Pause timed on Orders.place']");
        expect(PLACE + ".paused > .label", "@timed");
        click("#send");
        expect("#status", "201");
        assertThat(client.timedCalls("place")).isEqualTo(calls + 1);
        expect("[id='Printer.print'] .count", client.timedCalls("print") + " calls");

        click("[aria-label='Resume timed on Orders.place']");
        expect("#status", "running");
        click("#send");
        expect(PLACE + ".count", (calls + 2) + " calls");
    }

    @Test
    void supplierShowsItsStackRetriesAndFallbacks() {
        long retries = client.count("decorators.retries", "price");
        long fallbacks = client.count("decorators.recovered", "price");
        expectAll(PRICE + ".label b", "@authenticated", "@timed", "@recovered", "@retried", "@time-limited");

        click("[value=FLAKY]");
        expectAll("#attempts li", "The line is busy", "Rang until the time limit", "Answered");
        expect("#price", "Today's price");
        expect(PRICE + ".retried", (retries + 2) + " retries");
        expect(PRICE + ".time-limited", client.count("decorators.timeouts", "price") + " timeouts");
        String price = browser.findElement(By.cssSelector("#price b")).getText();

        click("[value=SWAMPED]");
        expect("#price", "Fallback");
        expect("#price b", price);
        expect(PRICE + ".recovered", (fallbacks + 1) + " fallbacks");

        click("#roles [value='']");
        click("[value=PROMPT]");
        expect("#status", "401");
        expectAll("#attempts li");
    }

    @Test
    void springsAdviceStandsWhereItRuns() {
        String enter = "[id='Guestbook.enter'] ";
        expectAll(enter + ".label b", "listener", "@timed", "@logged", "transaction");
        expectAll(enter + ".advice > .label b", "listener", "transaction");
    }

    @Test
    void changesCountDownAndOnlyTheManagerDropsThem() {
        expect("#changes", "None");
        client.post("/actuator/decorators/logged", "manager", "{\"paused\":true}");
        click("[value=manager]");
        click("#duration [value='2h']");
        click("[aria-label='Resume logged on Orders.place']");
        expectAll("#changes ol span:first-child", "paused on every method", "resumed on Orders.place");
        expect("#changes ol li:first-child", "until dropped");
        expect("#changes ol li:last-child", "reaches 1 method");
        WebElement time = browser.findElement(By.cssSelector("#changes time"));
        String left = time.getText();
        assertThat(left).matches("1:5\\d:\\d\\d left");
        eventually(() -> assertThat(time.getText()).isLessThan(left));

        click("[value=waiter]");
        click("[aria-label='Drop the changes to logged']");
        expect("#status", "403");
        click("[value=manager]");
        click("[aria-label='Drop the changes to logged']");
        expect("#changes", "None");
        expectAll(".paused");
    }

    @Test
    void pageFitsAWideAndANarrowWindow() throws IOException {
        click("[value=manager]");
        click("#send");
        expect("#status", "201");
        click("[aria-label='Pause timed on Orders.place']");
        expect("#changes time", "left");
        click("#decorator [value=logged]");
        click("[value=FLAKY]");
        expect("#price", "Today's price");
        expect(PRICE + ".retried", client.count("decorators.retries", "price") + " retries");

        expectNoOverflow();
        Files.write(Path.of("target", "page.png"), browser.getScreenshotAs(OutputType.BYTES));

        Dimension wide = browser.manage().window().getSize();
        browser.manage().window().setSize(new Dimension(500, wide.getHeight()));
        try {
            expectNoOverflow();
            Files.write(Path.of("target", "narrow.png"), browser.getScreenshotAs(OutputType.BYTES));
        } finally {
            browser.manage().window().setSize(wide);
        }
    }

    @Test
    void typedTextStaysTextAndNothingComesFromElsewhere() {
        browser.findElement(By.id("wish")).sendKeys(MARKUP);
        click("#send");
        expect("#status", "422: '" + MARKUP + "' is not on the menu");
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();

        click("[value=manager]");
        click("#decorator [value=logged]");
        browser.findElement(By.id("match")).sendKeys(MARKUP);
        click("#change [value=pause]");
        expect("#status", "@logged is paused on " + MARKUP);
        expect("#changes code", MARKUP);
        expect("#changes .bad", "reaches 0 methods");
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();

        click("#roles [value='']");
        click("#send");
        expect("#status", "401");

        assertThat((List<?>)
                        browser.executeScript("return performance.getEntriesByType('resource').map(each => each.name)"))
                .isNotEmpty()
                .allMatch(url -> url.toString().startsWith("http://127.0.0.1:" + port + "/"));
    }

    private void click(String selector) {
        eventually(() -> browser.findElement(By.cssSelector(selector)).click());
    }

    private void expect(String selector, String text) {
        eventually(
                () -> assertThat(browser.findElement(By.cssSelector(selector)).getText())
                        .contains(text));
    }

    private void expectNoOverflow() {
        assertThat(browser.executeScript("return [...document.querySelectorAll('html, .label')]"
                        + ".filter(each => each.scrollWidth > each.clientWidth).map(each => each.innerText)"))
                .isEqualTo(List.of());
    }

    private void expectAll(String selector, String... texts) {
        eventually(() -> assertThat(browser.findElements(By.cssSelector(selector)))
                .extracting(WebElement::getText)
                .containsExactly(texts));
    }

    private static void eventually(org.awaitility.core.ThrowingRunnable step) {
        await().atMost(Duration.ofSeconds(30))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step);
    }
}
