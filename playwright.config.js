import { defineConfig } from '@playwright/test';

// `go run ./build test` builds dist/ and says where the browsers are.
export default defineConfig({
  testMatch: '**/*.spec.js',
  fullyParallel: true,
  workers: 2,
  retries: 0,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: process.env.CHROMIUM } },
});
