// The rendered book, as a reader meets it: from disk, with no network, in a narrow window.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { after, test } from "node:test";

import { BOOK, PAGES, blemishes, launch, newTab } from "./browser.js";

const browser = await launch();
after(() => browser.close());
const { page, faults, open } = await newTab(browser);
const CHAPTERS = PAGES.filter((file) => /^ch\d\d_/.test(file));

test("every page opens whole, and fits a phone", async () => {
  assert.ok(CHAPTERS.length > 0);
  const found = [];
  for (const file of PAGES) {
    await open(file);
    found.push(...[...(await page.evaluate(blemishes)), ...faults].map((fault) => `${file}: ${fault}`));
  }
  assert.deepEqual(found, []);
});

test("control: each kind of fault is noticed in a page that has it", async () => {
  await open("preface.html");
  await page.evaluate(async () => {
    const spoilt = `<p style="width: 900px">\\alpha</p><img alt="lost" src="lost.svg">`;
    document.querySelector("main").insertAdjacentHTML("beforeend", spoilt);
    await document.querySelector("img[alt=lost]").decode().catch(() => {});
    console.error("a complaint");
  });
  const found = [...(await page.evaluate(blemishes)), ...faults].join("\n");
  for (const fault of [/missing image/, /raw TeX/, /sideways/, /a complaint/, /cannot load/]) {
    assert.match(found, fault);
  }
});

test("every slider answers to the mouse and the keyboard", async () => {
  let sliders = 0;
  for (const file of CHAPTERS) {
    await open(file);
    for (const figure of await page.locator("figure:has(.slider)").all()) {
      const [range, frames] = [figure.locator("input"), figure.locator("img")];
      const last = (await frames.count()) - 1;
      const assertShows = async (index) => {
        const shown = await frames.evaluateAll((all) => all.flatMap((frame, i) => (frame.checkVisibility() ? [i] : [])));
        assert.deepEqual(shown, [index], file);
        assert.equal(await figure.locator("output").textContent(), await frames.nth(index).getAttribute("data-setting"));
      };
      await range.scrollIntoViewIfNeeded();
      const { width, height } = await range.boundingBox();
      await range.click({ position: { x: 2, y: height / 2 } });
      await assertShows(0);
      await range.dragTo(range, { sourcePosition: { x: 4, y: height / 2 }, targetPosition: { x: width - 2, y: height / 2 } });
      await assertShows(last);
      await range.press("ArrowLeft");
      await assertShows(last - 1);
      await range.press("Home");
      await range.press("ArrowRight");
      await assertShows(1);
      assert.ok(page.url().endsWith(file), "an arrow key turned the page");
      sliders += 1;
    }
  }
  assert.ok(sliders > 0);
});

test("solutions are folded, and unfold by mouse or keyboard", async () => {
  for (const file of CHAPTERS) {
    await open(file);
    const [summaries, answers] = [page.locator(".solution > summary"), page.locator(".solution > summary + *")];
    assert.equal(await answers.filter({ visible: true }).count(), 0, file);
    await summaries.first().click();
    await summaries.last().press("Enter");
    assert.equal(await answers.filter({ visible: true }).count(), 2, file);
  }
});

test("search finds a super-observation", async () => {
  await open("index.html");
  await page.locator("#mdbook-search-toggle").click();
  await page.locator("#mdbook-searchbar").pressSequentially("super-observation");
  await page.locator('#mdbook-searchresults a[href*="ch02_"][href$="#super-observations"]').click();
  await page.waitForURL(/ch02_/);
  assert.deepEqual(faults, []);
});

test("the print page makes a PDF of the whole book, with its solutions", async () => {
  await open("print.html");
  await page.emulateMedia({ media: "print" });
  // The width of A4 within the margins that the stylesheet sets.
  await page.setViewportSize({ width: 658, height: 800 });
  const tooWide = await page.locator(".equation .scroll, .table-wrapper, pre code").evaluateAll((boxes) =>
    boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent.slice(0, 60)),
  );
  assert.deepEqual(tooWide, []);

  const path = join(dirname(BOOK), "the-slow-manifold.pdf");
  await page.pdf({ path, format: "A4", outline: true, tagged: true });
  const text = execFileSync("pdftotext", ["-raw", path, "-"], { encoding: "utf8", maxBuffer: 1e8 });
  const letters = (words) => words.normalize("NFKC").replace(/[^A-Za-z]/g, "");
  // The longest run of plain words in each solution, and every title.
  const expected = await page.locator("main h1, .solution").evaluateAll((parts) =>
    parts.map((part) => {
      const runs = [part, ...part.querySelectorAll("p, li, a")].flatMap((each) => [...each.childNodes]);
      const words = runs.filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data);
      return words.sort((first, second) => second.length - first.length)[0];
    }),
  );
  assert.ok(expected.length >= 5 * CHAPTERS.length);
  const printed = letters(text);
  // The end of a page may come between them, so either end of a run will do.
  const isPrinted = (run) => printed.includes(run.slice(0, 30)) || printed.includes(run.slice(-30));
  assert.deepEqual(expected.filter((words) => !isPrinted(letters(words))), []);
  assert.deepEqual(faults, []);
});
