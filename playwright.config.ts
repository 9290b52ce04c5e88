import { defineConfig } from "@playwright/test";
import { chromiumOnPath } from "./scripts/tools.js";

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    actionTimeout: 45_000,
    browserName: "chromium",
    viewport: { width: 1400, height: 900 },
    launchOptions: { executablePath: chromiumOnPath() },
    screenshot: "only-on-failure",
  },
});
