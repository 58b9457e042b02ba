/** `deno task bench:mpi`: see USAGE. */

import { parseArgs } from "node:util";
import { eigs, gallery, InputError } from "../../../mod.ts";
import { mpirun, ROOT, script } from "../../mpi/support.ts";
import type { Job, Timing } from "./rank.ts";

const USAGE = `Usage: deno task bench:mpi [PART ...] [--side N] [--runs K] [--cap SECONDS] [--nev K]

  PART    scaling, slepc, delays (the default is these three), or large
  --side  of the grid: 100 for scaling and slepc, 80 for delays, 200 for large
  --runs  of each solve in scaling, in turn; the best counts (3)
  --cap   stop SLEPc after this long; its time is then a lower bound (600)
  --nev   how many eigenvalues (15)

It prints Markdown, and exits with 1 unless every goal is met. It needs Open MPI, and for SLEPc
Debian's python3-slepc4py-real; the variable PYTHON chooses the interpreter.`;

const text = { type: "string" } as const;
const { values: flags, positionals } = parseArgs({
  args: Deno.args,
  options: { side: text, runs: text, cap: text, nev: text, help: { type: "boolean" } },
  allowPositionals: true,
});
const velocity = [10, 5, 2], nev = Number(flags.nev ?? 15);
const side = (usual: number): number => Number(flags.side ?? usual);

function goal(claim: string, isMet: boolean): void {
  console.log(`\n${isMet ? "Met" : "MISSED"}: ${claim}`);
  if (!isMet) Deno.exitCode = 1;
}

async function reply<T>(ranks: number, command: string[]): Promise<T> {
  const env = {
    OMPI_MCA_hwloc_base_binding_policy: ranks <= navigator.hardwareConcurrency ? "core" : "none",
    OPENBLAS_NUM_THREADS: "1",
  };
  const { code, stdout, stderr } = await mpirun({ ranks, env, limit: 7200 }, command);
  if (code !== 0) throw new Error(stdout + stderr);
  return JSON.parse(stdout);
}

async function ours(ranks: number, job: Job): Promise<Timing> {
  const command = script("tests/bench/cluster/rank.ts", JSON.stringify(job));
  const timing = await reply<Timing>(ranks, command);
  const expected = job.options.verify === false ? "unverified" : "converged";
  if (timing.status !== expected || !(timing.error < 1e-6)) {
    goal(`the right answer, but got ${JSON.stringify(timing)}`, false);
  }
  return timing;
}

const whole = (x: number): string => Math.round(x).toLocaleString("en");
const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);
const head = (...cells: string[]): void => (row(...cells), row(...cells.map(() => "---")));

const solveHead = (): void =>
  head(
    "Solver",
    "Ranks",
    "Products",
    "Reductions",
    "Error",
    "Residual",
    "MB",
    "Waiting",
    "Seconds",
  );
const solveRow = (ranks: number, t: Timing): void =>
  row(
    "polyarnoldi",
    ranks,
    ...[t.mvps, t.reductions].map(whole),
    ...[t.error, t.residual].map((x) => x.toExponential(1)),
    whole(t.memory / 2 ** 20),
    `${whole(100 * t.waiting)}%`,
    t.seconds.toFixed(1),
  );

async function scaling(): Promise<void> {
  const best = [Infinity, Infinity];
  solveHead();
  for (let run = 0; run < Number(flags.runs ?? 3); run++) {
    for (const ranks of [1, 2]) {
      const timing = await ours(ranks, { N: side(100), velocity, options: { nev } });
      solveRow(ranks, timing);
      best[ranks - 1] = Math.min(best[ranks - 1], timing.seconds);
    }
  }
  const ratio = best[0] / best[1];
  goal(`two ranks 1.6× faster than one: ${ratio.toFixed(2)}×`, ratio >= 1.6);
}

async function slepc(): Promise<void> {
  const N = side(100), job = { N, velocity, nev, cap: Number(flags.cap ?? 600) };
  const timing = await ours(2, { N, velocity, options: { nev } });
  solveHead();
  solveRow(2, timing);
  // A variable that is set for old builds would keep OpenBLAS from its best kernel.
  const peer = await reply<{ version: string; seconds: number; mvps: number; values: number[] }>(
    2,
    [
      ...["env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE"],
      Deno.env.get("PYTHON") ?? "/usr/bin/python3",
      `${ROOT}tests/bench/cluster/peer.py`,
      JSON.stringify(job),
    ],
  );
  const exact = gallery.spectrum(gallery.uniformFlow(N, { velocity }), { count: nev });
  const isDone = peer.values.length === nev, more = isDone ? "" : "more than ";
  const error = isDone
    ? Math.max(...peer.values.map((x, j) => Math.abs(x / exact[j].re - 1))).toExponential(1)
    : `${peer.values.length} of ${nev} found`;
  const cells = [whole(peer.mvps), "", error, "", "", "", more + peer.seconds.toFixed(1)];
  row(`SLEPc ${peer.version}`, 2, ...cells);
  const ratio = peer.seconds / timing.seconds;
  goal(`8× faster than SLEPc: ${more}${ratio.toFixed(1)}×`, ratio >= 8);
}

async function large(): Promise<void> {
  const N = side(200), options = { nev, maxDim: Math.max(60, 2 * nev) };
  const alone = await eigs(gallery.uniformFlow(N, { velocity }), { ...options, maxProducts: 1 })
    .then(
      () => null,
      (error) => error instanceof InputError ? error.message : Promise.reject(error),
    );
  goal(`one process refuses it: ${alone}\n`, alone !== null);
  solveHead();
  solveRow(2, await ours(2, { N, velocity, options }));
}

/** In microseconds: the delays that are measured, and those of the projection. */
const DELAYS = [0, 20, 100], LATENCIES = [2, 20];

/** Each reduction is ⌈log₂ ranks⌉ messages in a row, and each exchange is one. */
function modelled({ seconds, reductions, messages }: Timing, ranks: number, delay: number): string {
  const inSequence = reductions * Math.ceil(Math.log2(ranks)) + messages / 2;
  return (seconds + inSequence * delay / 1e6).toFixed(2);
}

async function delays(): Promise<void> {
  head(
    ...["Degree", "Products", "Reductions", "Exchanges"],
    ...DELAYS.map((delay) => `+${delay} µs`),
    `Model, +${DELAYS.at(-1)} µs`,
    ...LATENCIES.map((delay) => `Projected: 1,000 ranks, ${delay} µs`),
  );
  for (const degree of [0, 25, [15, 20]] as const) {
    const job = { N: side(80), options: { nev, degree, verify: false } }, runs = [];
    for (const delay of DELAYS) runs.push(await ours(2, { ...job, delay }));
    const [base] = runs;
    row(
      [degree].flat().join(" × "),
      ...[base.mvps, base.reductions, base.messages / 2].map(whole),
      ...runs.map(({ seconds }) => seconds.toFixed(2)),
      modelled(base, 2, DELAYS.at(-1)!),
      ...LATENCIES.map((delay) => modelled(base, 1000, delay)),
    );
  }
}

const PARTS = new Map(Object.entries({ scaling, slepc, delays, large }));
const numbers = [flags.side, flags.runs, flags.cap, flags.nev].map((flag) => Number(flag ?? 1));
if (flags.help || positionals.some((name) => !PARTS.has(name)) || !numbers.every((x) => x > 0)) {
  console.log(USAGE);
  Deno.exit(flags.help ? 0 : 2);
}
for (const name of positionals.length > 0 ? positionals : ["scaling", "slepc", "delays"]) {
  console.log(`\n## ${name}\n`);
  await PARTS.get(name)!();
}
