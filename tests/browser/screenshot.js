// Takes the manual's picture: node screenshot.js FILE [light|dark]

import { openWorkbench, parse } from "./browser.js";

const [path, scheme] = process.argv.slice(2);
const { page, close } = await openWorkbench("german", {
  viewport: { width: 1440, height: 760 },
  colorScheme: scheme === "dark" ? "dark" : "light",
});
try {
  await parse(page, "Kinder spielen eine Rolle im Theater.");
  await page.locator("#tree text", { hasText: "NP" }).first().hover();
  await page.screenshot({ path });
} finally {
  await close();
}
