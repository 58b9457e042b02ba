/** Running a solver on a problem, and checking what comes back. All solvers get the same check. */

import { abs } from "../../lib/dense/complex.ts";
import { ndarray } from "../../lib/deps.ts";
import type { Complex, Matrix, Result } from "../../mod.ts";
import { countRight, recompute } from "../solver/support.ts";
import { NEV, type Problem } from "./problems.ts";
import { type Job, readArray, type Reply, writeArray } from "./protocol.ts";
import type { Peer, Setup } from "./solvers.ts";

export const TOL = 1e-8;

/** A run is the best of three, or of as many as start within this time. */
const REPEAT_SECONDS = 5;
const PILOT_SECONDS = 1.5;

export interface Loaded {
  name: string;
  folder: string;
  A: Matrix;
  norm: number;
  reference: Complex[];
}

export interface Measured extends Reply {
  threads: string;
  /** How many of the wanted eigenvalues came back. */
  right: number;
  /** The largest ‖Ax − λx‖ / (max(|λ|, 10⁻⁸‖A‖)·‖x‖), recomputed from A's entries. */
  residual: number;
  /** Whether every residual is within what `eigs` promises by default. */
  accurate: boolean;
}

/** Puts the problem's matrix into `folder`. `exact` is asked for a reference if there is none. */
export async function load(problem: Problem, folder: string, exact: () => Promise<Peer>) {
  const { A, norm, reference } = await problem.load(), { name } = problem;
  await Deno.mkdir(folder);
  for (const part of ["indptr", "indices", "data", "imag"] as const) {
    writeArray(`${folder}/${part}`, A.csr[part]);
  }
  if (reference) return { name, folder, A, norm, reference };
  const { values } = await (await exact()).setups[0]
    .run({ folder, options: { nev: 2 * NEV, tol: 0 } });
  return { name, folder, A, norm, reference: values };
}

export async function once(
  { A, folder, norm, reference }: Loaded,
  setup: Setup,
  job: Omit<Job, "folder">,
): Promise<Measured> {
  const reply = await setup.run({ ...job, folder }), { values } = reply;
  const [re, im] = ["re", "im"].map((part) => {
    const bytes = readArray(`${folder}/${part}`);
    if (bytes) Deno.removeSync(`${folder}/${part}`);
    return bytes && ndarray(new Float64Array(bytes), [A.n, values.length]);
  });
  const request = { nev: NEV, which: "SM", target: { re: 0, im: 0 } };
  const answer = { values, vectors: { re, im }, request } as Result;
  const residuals = recompute(A, answer).map(({ residual, norm }) => residual / norm);
  const rounding = 110 * Number.EPSILON * norm;
  return {
    ...reply,
    threads: setup.threads,
    right: countRight(answer, reference, (size) => 1e-5 * size + 1e-12 * norm),
    residual: Math.max(...residuals.map((r, j) => r / Math.max(abs(values[j]), 1e-8 * norm))),
    accurate: residuals.every((r, j) => r <= Math.max(1.001 * TOL * abs(values[j]), rounding)),
  };
}

/** The fastest of up to three runs, some of which may have been made already. */
export async function best(run: () => Promise<Measured>, made: Measured[] = []): Promise<Measured> {
  const runs = [...made], spent = () => runs.reduce((sum, { seconds }) => sum + seconds, 0);
  while (runs.length < 3 && spent() < REPEAT_SECONDS) runs.push(await run());
  return runs.reduce((a, b) => b.seconds < a.seconds ? b : a);
}

/**
 * A peer at its better thread count: the one that finishes a short pilot first, or else makes the
 * most products in it. A factorization cannot be cut short, so shift-invert's pilots are whole runs.
 */
export async function measurePeer(problem: Loaded, peer: Peer, tol: number, cap?: number) {
  const options = { nev: NEV, tol };
  const pilotCap = peer.label === "shift-invert" ? cap : Math.min(PILOT_SECONDS, cap ?? Infinity);
  const pilots = [];
  for (const setup of peer.setups) {
    pilots.push({ setup, pilot: await once(problem, setup, { options, cap: pilotCap }) });
  }
  const finished = pilots.filter(({ pilot }) => pilot.status === "done");
  const cost = ({ seconds, products }: Measured) => seconds / (finished.length > 0 ? 1 : products);
  const { setup, pilot } = (finished.length > 0 ? finished : pilots)
    .reduce((a, b) => cost(b.pilot) < cost(a.pilot) ? b : a);
  const whole = pilot.status !== "capped" || pilotCap === cap;
  return best(() => once(problem, setup, { options, cap }), whole ? [pilot] : []);
}
