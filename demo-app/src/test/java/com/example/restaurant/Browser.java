package com.example.restaurant;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Starts the Chromium that is on the PATH, and never downloads one. */
final class Browser {

    private Browser() {}

    /** Skips the test where there is no browser, unless {@code -Dbrowser.required} is set. */
    static ChromeDriver open() {
        File browser = find("chromium", "chromium-browser", "google-chrome");
        File driver = find("chromedriver");
        if (browser == null || driver == null) {
            String reason = "The page is not tested: that needs chromium and chromedriver on the PATH";
            assertThat(System.getProperty("browser.required")).as(reason).isNull();
            // Surefire sends System.out to a file and shows no reason for a skip.
            new PrintStream(new FileOutputStream(FileDescriptor.err), true).println(reason);
            Assumptions.abort(reason);
        }
        ChromeOptions options = new ChromeOptions()
                .setBinary(browser)
                .addArguments(
                        "--headless",
                        "--hide-scrollbars",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--window-size=1440,1020");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
    }

    private static File find(String... names) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst()
                .orElse(null);
    }
}
