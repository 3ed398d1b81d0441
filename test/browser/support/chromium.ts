import { afterAll } from '@jest/globals';
import { chromium } from 'playwright-core';
import { launchOptions } from './launch.js';

let browser;
afterAll(async () => (await browser)?.close());

/**
 * Opens `url` in headless Chromium, with Playwright's options for a page. The lists that it gives go on filling: the
 * URLs requested, what the console logged, and errors, whether thrown or logged.
 */
export async function visit(url, options = {}) {
  browser ??= chromium.launch(launchOptions());
  const page = await (await browser).newPage(options);
  const seen = { requests: [], logs: [], errors: [] };
  page.on('request', (it) => seen.requests.push(it.url()));
  page.on('console', (it) => (it.type() === 'error' ? seen.errors : seen.logs).push(it.text()));
  page.on('pageerror', (it) => seen.errors.push(it.message));
  await page.goto(url);
  return { page, ...seen };
}
