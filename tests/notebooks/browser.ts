/** The player in Chromium, and figures through nbconvert: deno task test:browser */
// deno-lint-ignore-file no-import-prefix

import assert from "node:assert/strict";
import puppeteer from "npm:puppeteer-core@25.16.0";
import { codeCell, notebookOf } from "./check.ts";
import { executeElsewhere, path, python } from "./kernel.ts";

const notebook = await executeElsewhere(notebookOf([codeCell(`
  import * as pa from ${JSON.stringify(path("../../mod.ts"))};
  const A = pa.gallery.integers(30), run = pa.arnoldi(A, { nev: 2 });
  await pa.show(pa.plot.player(Array.from({ length: 6 }, () => run.step())));
  const [low, high] = [2, 8].map((degree) => pa.gmresPolynomial(A, { degree }));
  await pa.show(pa.plot.player({ "<b>low</b>": low, high }, { still: 0 }));
  await pa.show(await pa.eigs(A));`)]));

/** Converts the notebook in a new folder, and hands that to `use`. */
async function converted(format: string[], use: (folder: string) => unknown): Promise<void> {
  const cwd = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(`${cwd}/sample.ipynb`, JSON.stringify(notebook));
    const args = ["-m", "nbconvert", "--to", ...format, "sample.ipynb"];
    const { success, stderr } = await new Deno.Command(python, { args, cwd }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    await use(cwd);
  } finally {
    await Deno.remove(cwd, { recursive: true });
  }
}

/** The notebook as a page with no network, whose scripts run or do not. */
function visit(scripts: boolean, use: (page: puppeteer.Page) => Promise<void>): Promise<void> {
  return converted(["html", "--template", "basic"], async (folder) => {
    const browser = await puppeteer.launch({
      executablePath: Deno.env.get("CHROMIUM") ?? "/usr/bin/chromium",
      args: ["--no-sandbox"],
    });
    try {
      const page = await browser.newPage(), complaints: unknown[] = [];
      page.on("pageerror", (error) => complaints.push(error));
      page.on(
        "request",
        (request) => /^http/.test(request.url()) && complaints.push(request.url()),
      );
      await page.setOfflineMode(true);
      await page.setJavaScriptEnabled(scripts);
      await page.setContent(
        `<meta charset="utf-8">${Deno.readTextFileSync(`${folder}/sample.html`)}`,
      );
      await use(page);
      assert.deepEqual(complaints, []);
    } finally {
      await browser.close();
    }
  });
}

/** The first title in each player's picture, once that has been decoded. */
const titles = (page: puppeteer.Page): Promise<string[]> =>
  page.$$eval("img[data-frames]", (images) =>
    Promise.all(images.map(async (image) => {
      if (!image.complete) await image.decode();
      return image.naturalWidth > 0 && decodeURIComponent(image.src).match(/<text.*?>(.*?)</)[1];
    })));

const STILLS = ["Ritz values, dimension 6", "π on the real line, &lt;b&gt;low&lt;/b&gt;"];
const UNSANITIZED = { sanitizeOps: false, sanitizeResources: false };

Deno.test(
  "the player follows its slider and its button",
  UNSANITIZED,
  () =>
    visit(true, async (page) => {
      await page.waitForFunction("document.querySelectorAll('input').length === 2");
      const captions = () => page.$$eval("output", (all) => all.map((one) => one.textContent));
      assert.deepEqual(await titles(page), STILLS);
      assert.deepEqual(await captions(), ["dimension 6", "<b>low</b>"]);

      const [slider] = await page.$$("input"), [picture] = await page.$$("img");
      const before = await picture.screenshot();
      await slider.focus();
      await page.keyboard.press("Home");
      await page.keyboard.press("ArrowRight");
      assert.deepEqual(await titles(page), ["Ritz values, dimension 2", STILLS[1]]);
      assert.notDeepEqual(await picture.screenshot(), before);

      await page.click("button");
      await page.waitForFunction("document.querySelector('input').value === '5'");
      assert.deepEqual(await titles(page), STILLS);
      assert.equal(await page.$eval("button", (button) => button.textContent), "Play");
    }),
);

Deno.test(
  "with no scripts, a player is one still and no dead control",
  UNSANITIZED,
  () =>
    visit(false, async (page) => {
      assert.deepEqual(await titles(page), STILLS);
      assert.equal((await page.$$("input, button")).length, 0);
    }),
);

Deno.test("LaTeX keeps every figure", () =>
  converted(["latex"], (folder) => {
    const tex = Deno.readTextFileSync(`${folder}/sample.tex`);
    const files = [...tex.matchAll(/\{(sample_files\/.*?\.png)\}/g)].map(([, file]) => file);
    assert.equal(files.length, 3);
    for (const file of files) assert.ok(Deno.statSync(`${folder}/${file}`).size > 5000);
  }));
