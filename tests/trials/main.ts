/** `deno task trials [PART…]`: the long checks that the answers are right. They count, and time nothing. */

import { eigs, type EigsOptions, gallery, type Result } from "../../mod.ts";
import { type Trial, trial } from "../solver/planted.ts";
import { intervalTrial, pairTrial } from "../solver/planted_pairs.ts";
import {
  assertResiduals,
  countRight,
  haveMatrices,
  publicMatrix,
  range,
  SET_A,
  SET_B,
} from "../solver/support.ts";

// The statuses are printed here.
console.warn = () => {};
let failures = 0;

function verdict(passed: boolean, text: string): void {
  console.log(`${passed ? "ok" : "FAILED"}: ${text}\n`);
  if (!passed) failures++;
}

/** Solves a public matrix; null where there is no reference. */
async function solvePublic(
  name: string,
  options = {},
): Promise<{ result: Result; right: boolean } | null> {
  const { A, norm, reference } = await publicMatrix(name);
  const { which = "SM" } = options as { which?: keyof typeof reference };
  if (!reference[which]) return null;
  const result = await eigs(A, { nev: 15, ...options });
  assertResiduals(A, result, result.status === "converged");
  const count = countRight(result, reference[which], (size) => 1e-5 * size + 1e-12 * norm);
  return { result, right: count === result.request.nev };
}

const mark = ({ result, right }: { result: Result; right: boolean }) =>
  result.status === "converged" ? right ? "right" : "WRONG" : result.status;

/** Trials with the seeds from `from` up to `to`. None may be wrong, and `share` of the easy converge. */
async function tally(
  title: string,
  run: (seed: number) => Promise<Trial>,
  share: number,
  from: number,
  to: number,
) {
  const counts: Record<string, number> = {};
  let [easy, solved] = [0, 0];
  for (let seed = from; seed < to; seed++) {
    const outcome = await run(seed).catch((error) => void console.log(`problem ${seed}:`, error));
    const text = outcome ? mark(outcome) : "WRONG";
    counts[text] = (counts[text] ?? 0) + 1;
    if (outcome?.isWellConditioned) [easy, solved] = [easy + 1, solved + +(text === "right")];
    const isNews = text === "WRONG" || (text !== "right" && outcome!.isWellConditioned);
    if (isNews) console.log(`problem ${seed} (${outcome?.kinds}): ${text}`);
  }
  verdict(
    !counts.WRONG && solved >= share * easy,
    `${title} ${from} to ${to - 1}: ${JSON.stringify(counts)}; ` +
      `${solved} of the ${easy} well conditioned ones converged`,
  );
}

const spectra = (options: EigsOptions) => (seed: number) =>
  trial(seed, { maxProducts: 100_000, threads: 1, ...options });

const PARTS: Record<string, (from?: number, to?: number) => Promise<void>> = {
  planted: (from = 0, to = 5000) => tally("planted spectra", spectra({}), 0.97, from, to),
  polynomial: (from = 0, to = 1000) =>
    tally("without a factorization", spectra({ factorize: false }), 0.9, from, to),
  factorized: (from = 0, to = 2000) =>
    tally("factorized", spectra({ degree: "auto", factorize: true }), 0.995, from, to),
  automatic: (from = 0, to = 2000) =>
    tally("by default", spectra({ degree: "auto", stabilize: true }), 0.995, from, to),
  pairs: (from = 0, to = 1000) => tally("planted pairs", pairTrial, 0.97, from, to),
  intervals: (from = 0, to = 500) => tally("planted intervals", intervalTrial, 0.97, from, to),

  async sweep() {
    const values = range(10_000, (j) => j + 1);
    const A = gallery.diagonal(values);
    let right = 0;
    for (let run = 0; run < 310; run++) {
      const result = await eigs(A, { nev: 15, degree: 30 + run % 31, seed: run });
      assertResiduals(A, result);
      if (result.status === "converged" && countRight(result, values, () => 1e-6) === 15) right++;
    }
    verdict(right === 310, `Example 6 from degrees 30 to 60, 10 seeds each: ${right} of 310 right`);
  },

  async seeds() {
    let right = 0;
    for (const name of SET_A) {
      const marks = [];
      for (let seed = 1; seed <= 5; seed++) marks.push(mark((await solvePublic(name, { seed }))!));
      right += marks.filter((text) => text === "right").length;
      console.log(name, ...marks);
    }
    verdict(
      right === 5 * SET_A.length,
      `set A, 5 seeds each: ${right} of ${5 * SET_A.length} right`,
    );
  },

  async ends() {
    const marks = [];
    for (const name of [...SET_A, ...SET_B]) {
      for (const which of ["LM", "LR", "SR"]) {
        const outcome = await solvePublic(name, { which, nev: 8, maxProducts: 200_000 });
        if (outcome) marks.push(mark(outcome));
        if (outcome && mark(outcome) !== "right") console.log(name, which, mark(outcome));
      }
    }
    const right = marks.filter((text) => text === "right").length;
    verdict(!marks.includes("WRONG"), `"LM", "LR" and "SR": ${right} of ${marks.length} right`);
  },

  async degrees() {
    const ratios = [];
    for (const name of SET_A) {
      const auto = (await solvePublic(name, { factorize: false }))!.result.work;
      let best = { cost: Infinity, degree: "none" };
      for (const degree of [10, 25, 50, 100, [15, 20]]) {
        // A degree that has cost more than the best so far is out of the race.
        const stop = new AbortController();
        const onCycle = ({ work }: { work: { cost: number } }) =>
          work.cost > Math.min(best.cost, 3 * auto.cost) && stop.abort();
        const outcome = (await solvePublic(name, { degree, onCycle, signal: stop.signal }))!;
        const { cost } = outcome.result.work;
        if (mark(outcome) === "right" && cost < best.cost) best = { cost, degree: `${degree}` };
      }
      ratios.push(auto.cost / best.cost);
      console.log(`${name}: auto costs ${ratios.at(-1)!.toFixed(2)} times degree ${best.degree}`);
    }
    ratios.sort((a, b) => a - b);
    const median = (ratios[(ratios.length - 1) >> 1] + ratios[ratios.length >> 1]) / 2;
    verdict(median <= 1.5, `"auto" against the best fixed degree: median ${median.toFixed(2)}`);
  },
};

for (const argument of Deno.args.length > 0 ? Deno.args : Object.keys(PARTS)) {
  const [part, ...bounds] = argument.split(":");
  if (!Object.hasOwn(PARTS, part)) {
    console.error(
      `no part "${part}"; there are ${Object.keys(PARTS).join(", ")}, and planted:FROM:TO`,
    );
    Deno.exit(2);
  }
  if (haveMatrices || !["seeds", "ends", "degrees"].includes(part)) {
    await PARTS[part](...bounds.map(Number));
  } else console.log(`skipped: ${part} needs the public matrices, which deno task data fetches`);
}
Deno.exit(failures > 0 ? 1 : 0);
