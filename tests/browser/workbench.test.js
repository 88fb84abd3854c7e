import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { openWorkbench, parse, settled, ZWEIG } from "./browser.js";

const AMBIGUOUS = "She sees the dog with the telescope.";

/**
 * Runs a test on the starter grammar. `edit` replaces a text in it and saves it.
 * @param {string} name
 * @param {(page: import("playwright-core").Page, edit: (from: string, to: string) => void)
 *   => Promise<void>} body
 */
function workbenchTest(name, body) {
  test(name, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "zweig-"));
    context.after(() => rmSync(folder, { recursive: true }));
    execFileSync(ZWEIG, ["new", folder]);
    const file = join(folder, "grammar.lfg");
    const { page, faults, close } = await openWorkbench(file);
    context.after(close);
    await body(page, (from, to) => {
      const text = readFileSync(file, "utf8");
      assert.ok(text.includes(from));
      writeFileSync(file, text.replace(from, to));
    });
    assert.deepEqual(faults, []);
  });
}

workbenchTest("pointing at a node lights its f-structure and its words", async (page) => {
  await parse(page, "The girl sees a dog.");
  assert.equal(await page.textContent("#summary"), "1 reading");
  await page.locator("#tree text", { hasText: "NP" }).last().hover();
  assert.deepEqual(await page.locator("#words .lit").allTextContents(), ["a", "dog"]);
  const matrix = (await page.textContent("#matrix .lit")) ?? "";
  assert.match(matrix, /'dog'/);
  assert.doesNotMatch(matrix, /'girl'/);
});

workbenchTest("a discriminant narrows very many readings to its count", async (page) => {
  await parse(page, `She sees the dog${" with the dog".repeat(37)}`);
  assert.equal(await page.textContent("#summary"), "176733862787006701400 readings");
  const answer = page.locator("#questions button").first();
  const count = await answer.locator(".count").textContent();
  await answer.click();
  await settled(page);
  assert.equal(await page.textContent("#position"), `of ${count}`);
  await page.click("#chosen button");
  await settled(page);
  assert.equal(await page.textContent("#position"), "of 176733862787006701400");
});

workbenchTest("the keyboard pages, chooses and walks the tree", async (page) => {
  await parse(page, AMBIGUOUS);
  const first = await page.innerHTML("#tree");
  for (const key of ["Tab", "Tab", "]"]) await page.keyboard.press(key);
  await settled(page);
  assert.equal(await page.inputValue("#number"), "2");
  assert.notEqual(await page.innerHTML("#tree"), first);
  await page.keyboard.press("Enter");
  await settled(page);
  assert.equal(await page.textContent("#summary"), "1 reading left of 2 readings");
  await page.focus('#tree [tabindex="0"]');
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  assert.deepEqual(await page.locator("#words .lit").allTextContents(), ["She"]);
});

workbenchTest("a failure is explained, and goes when the grammar is saved", async (page, edit) => {
  await parse(page, "Her sees her.");
  assert.match((await page.textContent(".cause")) ?? "", /clash.*SUBJ CASE.*grammar\.lfg:\d+/);
  edit("(^ NUM)=sg (^ CASE)=acc.", "(^ NUM)=sg.");
  await page.locator("#summary", { hasText: "1 reading" }).waitFor();
  edit("ROOT --> S (PERIOD).", "ROOT --> S (PERIOD.");
  await page.locator("#diagnostics", { hasText: "ROOT --> S (PERIOD." }).waitFor();
});

workbenchTest("markup in a sentence or a grammar stays text", async (page, edit) => {
  const markup = "<img/src=x><script>alert(1)</script>";
  await parse(page, `Dogs ${markup}`);
  assert.ok((await page.textContent("#words"))?.replaceAll(" ", "").includes(markup));
  assert.equal(await page.locator("body img, body script").count(), 0);

  const escaped = [...markup].map((character) => `\`${character}`).join("");
  edit("(^ DEF)=+.", `(^ DEF)=${escaped}.`);
  await parse(page, "The dog barks.");
  assert.ok((await page.textContent("#matrix"))?.includes(markup));
  edit("ROOTCAT ROOT.", `ROOTCAT ${markup}`);
  await page.locator("#diagnostics", { hasText: markup }).waitFor();
  assert.equal(await page.locator("body img, body script").count(), 0);
});
