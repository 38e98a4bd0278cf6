package com.example.restaurant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class PageTest {

    private static final String PLACE = "[id='Orders.place'] ";

    @LocalServerPort
    private int port;

    private ChromeDriver browser;

    @BeforeEach
    void open() {
        browser = Browser.open();
        browser.get("http://127.0.0.1:" + port + "/");
        click("#menu [value=Risotto]");
    }

    @AfterEach
    void close() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void managerPausesTheTimerAndTheCountStops() throws IOException {
        Client client = new Client(port);
        long calls = client.timedCalls("place");
        click("#send");
        expect(PLACE + ".count", (calls + 1) + " calls");
        expect(PLACE + ".mean", " ms");
        expect("#orders li", "Risotto");
        assertThat(browser.findElements(By.cssSelector(PLACE + ".label b")))
                .extracting(WebElement::getText)
                .containsExactly("@authenticated", "@logged", "@timed", "@transacted");

        click("[aria-label='Pause timed on Orders.place']");
        expect("#status", "403");
        click("[value=manager]");
        click("[aria-label='Pause timed on Orders.place']");
        expect(PLACE + ".paused > .label", "@timed");
        click("#send");
        expect("#status", "201");
        assertThat(client.timedCalls("place")).isEqualTo(calls + 1);
        expect("[id='Printer.print'] .count", client.timedCalls("print") + " calls");
        Files.write(Path.of("target", "page.png"), browser.getScreenshotAs(OutputType.BYTES));

        click("[aria-label='Resume timed on Orders.place']");
        expect("#status", "running");
        click("#send");
        expect(PLACE + ".count", (calls + 2) + " calls");
    }

    @Test
    void typedTextStaysTextAndNothingComesFromElsewhere() {
        String markup = "<img src=x onerror=alert(1)>";
        browser.findElement(By.id("wish")).sendKeys(markup);
        click("#send");
        expect("#status", "422: '" + markup + "' is not on the menu");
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

    private static void eventually(org.awaitility.core.ThrowingRunnable step) {
        await().atMost(Duration.ofSeconds(30))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step);
    }
}
