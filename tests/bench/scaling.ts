/** Our solver against itself: with more threads, a larger matrix, and many solves. */

import { best, type Loaded, type Measured, once } from "./measure.ts";
import { cube, NEV, type Problem, square } from "./problems.ts";
import { isRight } from "./races.ts";
import { digits, judge, megabytes, printRun } from "./report.ts";
import { ours } from "./solvers.ts";

export type Load = (problem: Problem) => Promise<Loaded>;

const options = { nev: NEV };

export async function threads(load: Load): Promise<void> {
  const problem = await load(square(400));
  const one = await best(() => once(problem, ours(1), { options }));
  printRun(problem, "polyarnoldi", one);
  const two = await best(() => once(problem, ours(2), { options }));
  const gain = one.seconds / two.seconds;
  const same = JSON.stringify(one.values) === JSON.stringify(two.values);
  printRun(
    problem,
    "polyarnoldi",
    two,
    `${digits(gain)}× faster`,
    judge("two threads", "≥ 1.6× faster, same bits", gain >= 1.6 && same && isRight(two)),
  );
}

/** The same work at two sizes: a fixed degree, and a budget that fills the basis and restarts. */
export async function growth(load: Load): Promise<void> {
  const job = { options: { ...options, degree: 50, verify: false, maxProducts: 6000 } };
  const perProduct = ({ seconds, products }: Measured) => seconds / products;
  const memory = ({ peak, resident }: Measured) => peak - resident![0];
  let small: Measured | undefined;
  for (const N of [316, 1000]) {
    const problem = await load(square(N));
    const run = await best(() => once(problem, ours(), job));
    const facts = `${digits(1000 * perProduct(run))} ms a product, ` +
      `${megabytes(memory(run))} MB above Deno's own`;
    const verdicts = small && Object.entries({ time: perProduct, memory }).map(([name, cost]) => {
      const ratio = cost(run) / cost(small!);
      return `${digits(ratio)}× the ${name}, ${
        judge(`10× the size, ${name}`, "≤ 12×", ratio <= 12)
      }`;
    });
    // The budget ends these solves, so they have no answer to show.
    printRun(
      problem,
      "polyarnoldi, degree 50, 6000 products",
      { ...run, values: [] },
      facts,
      verdicts?.join("; "),
    );
    small ??= run;
  }
}

/** Garbage comes and goes, so the highest readings are compared. Nothing forces a collection. */
export async function repeats(load: Load): Promise<void> {
  const problem = await load(cube(20));
  const run = await once(problem, ours(), { options, solves: 300 });
  const early = Math.max(...run.resident!.slice(1, 101));
  const late = Math.max(...run.resident!.slice(201));
  printRun(
    problem,
    "polyarnoldi, the 300th solve",
    run,
    `${megabytes(early)} MB in solves 1–100, ${megabytes(late)} MB in 201–300`,
    judge("300 solves", "memory within 10%", late <= 1.1 * early && isRight(run)),
  );
}
