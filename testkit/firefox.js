import { test } from '@playwright/test';
import puppeteer from 'puppeteer-core';

/** Starts Firefox, which Playwright cannot drive unpatched, and skips the running test where there is none. */
export function launchFirefox(options = {}) {
  test.skip(!process.env.FIREFOX, 'no Firefox: install it, or set FIREFOX to its path');
  return puppeteer.launch({ browser: 'firefox', executablePath: process.env.FIREFOX, headless: true, ...options });
}
