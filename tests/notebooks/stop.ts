/** Presses the stop button on the real kernel, at every kind of moment: deno task test:stop */

import assert from "node:assert/strict";
import { type Cell, codeCell, faultsOf, notebookOf, type Stop } from "./check.ts";
import { executeElsewhere, path } from "./kernel.ts";

/** Unheeded, each task would last far longer than this. */
const PATIENCE_SECONDS = 10;

const stopped = (source: string, stop: Stop): Cell =>
  codeCell(source, { stop, expect: ["was interrupted"] });

const LONG = "await eigs(large, { nev: 15, degree: 0 });";

const CASES: Record<string, Cell> = {
  "when idle": codeCell("", { stop: {} }),
  "twice when idle": codeCell("", { stop: { times: 2 } }),
  "in a solve": stopped(LONG, { at: "Solving" }),
  "twice in a solve": stopped(LONG, { at: "Solving", times: 2 }),
  "in a sweep of short solves": stopped(
    `for (let k = 0; ; k++) {
      await eigs(small, { nev: 2, degree: 4 });
      if (k === 5) console.log("under way");
    }`,
    { at: "under way" },
  ),
  "in a loop of displays": stopped("for (;;) await show(small);", { at: "Laplacian" }),
  "in a for await loop": stopped(
    `for await (const { cycle } of arnoldi(large, { nev: 15 })) console.log("cycle", cycle);`,
    { at: "cycle 1" },
  ),
  "in a factorization": stopped(
    "await eigs(gallery.laplacian(64, { dimensions: 3 }), { factorize: true });",
    { at: "factorizing" },
  ),
  "in a dense solve": stopped(
    "await eigs(gallery.convectionDiffusion(38), { nev: 1400 });",
    { at: "dense" },
  ),
  // Nothing can stop this one, and it runs to its end.
  "in a plain for loop": codeCell(
    `for (const { cycle } of arnoldi(large, { nev: 15 })) {
      console.log("cycle", cycle);
      if (cycle === 3) break;
    }`,
    { stop: { at: "cycle 1" }, expect: ["cycle 3"] },
  ),
};

const SET_UP = codeCell(`
  import { arnoldi, eigs, gallery, show } from ${JSON.stringify(path("../../mod.ts"))};
  const small = gallery.laplacian(15), large = gallery.convectionDiffusion(300), kept = "still here";`);

/** The variables are there, and the press does not carry over into the next solve. */
const AFTER = codeCell("console.log(kept, (await eigs(small, { nev: 2 })).status);", {
  expect: ["still here converged"],
});

const cells = [SET_UP, ...Object.values(CASES).flatMap((cell) => [cell, AFTER])];
const executed = await executeElsewhere(notebookOf(cells));

Object.keys(CASES).forEach((name, k) =>
  Deno.test(`stop ${name}`, () => {
    const [pressed, after] = executed.cells.slice(2 * k + 1);
    assert.deepEqual(faultsOf(notebookOf([executed.cells[0], pressed, after])), []);
    const { seconds } = pressed.metadata.stop!;
    if (seconds === undefined || name.includes("plain")) return;
    console.log(`stopped after ${seconds.toFixed(2)} s`);
    assert.ok(seconds < PATIENCE_SECONDS);
  })
);
