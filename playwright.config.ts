import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./tests/browser/support/chromium.ts";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "target/browser-tests",
  // Generous, because they only end tests that have already failed: nothing here measures speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  retries: process.env.CI ? 2 : 0,
  maxFailures: process.env.CI ? 12 : 0,
  reporter: "list",
  use: {
    launchOptions: chromiumOptions,
    viewport: { width: 1360, height: 820 },
    // The offline tests allow it; elsewhere it would only download the site again.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
  },
});
