// Starts `zweig serve` and opens its page in headless Chromium.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ZWEIG =
  process.env.ZWEIG ?? fileURLToPath(new URL("../../target/debug/zweig", import.meta.url));

/**
 * @param {string} grammar
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function openWorkbench(grammar, options) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    // Chromium refuses to start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking"],
  });
  const server = spawn(ZWEIG, ["serve", grammar, "--port", "0"]);
  const close = async () => {
    server.kill();
    await browser.close();
  };
  try {
    const signal = AbortSignal.timeout(60_000);
    const [address] = await once(createInterface(server.stdout), "line", { signal });
    const page = await browser.newPage(options);
    page.setDefaultTimeout(60_000);
    /** @type {string[]} Errors of the page, and requests to anywhere else. */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (sent) => sent.url().startsWith(address) || faults.push(sent.url()));
    await page.goto(address);
    return { page, faults, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} sentence
 */
export async function parse(page, sentence) {
  await page.getByLabel("Sentence").fill(sentence);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** @param {import("playwright-core").Page} page */
export const settled = (page) => page.locator('main[aria-busy="false"]').waitFor();
