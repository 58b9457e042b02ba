/** Our solver against its peers: the rows, their targets, and how a row is run. */

import type { EigsOptions } from "../../mod.ts";
import { SET_A, SET_B } from "../solver/support.ts";
import { best, type Loaded, type Measured, measurePeer, once, TOL } from "./measure.ts";
import { cube, fromFile, NEV, type Problem, shuffled, square } from "./problems.ts";
import { digits, judge, printRun } from "./report.ts";
import { ours, type Peer, type PeerName, PEERS } from "./solvers.ts";

interface Target {
  text: string;
  /** The most seconds that we may take, given the peer's. */
  allowed(seconds: number): number;
}

export interface Race {
  problem: Problem;
  against: { [peer in PeerName]?: Target | null };
  /** Where they are not the defaults. */
  options?: EigsOptions;
  /** The most megabytes that we may use. */
  memory?: number;
  /** With a cap in seconds, we may fail, though never with a claim of success. */
  cap?: number;
}

const faster = (factor: number): Target => ({
  text: `≥ ${factor}× faster`,
  allowed: (seconds) => seconds / factor,
});
const TWICE: Target = { text: "within 2×", allowed: (seconds) => 2 * seconds };
const NEAR: Target = { text: "within 2× + 0.2 s", allowed: (seconds) => 2 * seconds + 0.2 };
const NAMED: Record<string, Target> = { s1rmq4m1: faster(8), af23560: faster(2) };

export const GRIDS: Race[] = [
  {
    problem: square(200),
    against: { "arpack": faster(15), "slepc": faster(15), "shift-invert": null },
  },
  {
    problem: square(200),
    options: { degree: 50, threads: 1, verify: false },
    against: { arpack: faster(6) },
  },
  { problem: square(400), against: { arpack: faster(50) } },
  { problem: square(800), against: { "shift-invert": TWICE }, memory: 600 },
  {
    problem: cube(40),
    against: { "arpack": faster(2), "slepc": null, "shift-invert": faster(30) },
  },
  { problem: shuffled(200), against: { "arpack": faster(5), "shift-invert": null } },
];

export const FILES_A: Race[] = SET_A.map((name) => ({
  problem: fromFile(name),
  against: { arpack: NAMED[name] ?? NEAR },
}));

export const FILES_B: Race[] = SET_B.map((name) => ({
  problem: fromFile(name),
  against: { arpack: null },
  cap: 30,
}));

/** The rows of a problem. A grid of any other size, such as cd50, meets every peer with no target. */
export function racesNamed(name: string): Race[] {
  const listed = [...GRIDS, ...FILES_A, ...FILES_B].filter(({ problem }) => problem.name === name);
  const [, family, N] = /^(cd|cube|shuffled)([1-9]\d+)$/.exec(name) ?? [];
  if (listed.length > 0 || !family) return listed;
  const problem = { cd: square, cube, shuffled }[family]!(Number(N));
  return [{ problem, against: Object.fromEntries(PEERS.map((peer) => [peer, null])) }];
}

export const isRight = ({ status, right, accurate }: Measured, expected = "converged"): boolean =>
  status === expected && right === NEV && accurate;

/** Two rows on one problem share a peer's run. */
const peerRuns = new Map<string, Measured>();

function comparison(us: Measured, them: Measured): string {
  const ratio = them.seconds / us.seconds;
  if (them.status === "capped") return ratio > 1 ? `we are over ${digits(ratio)}× faster` : "";
  if (them.status !== "done") return "";
  return ratio >= 1 ? `we are ${digits(ratio)}× faster` : `we are ${digits(1 / ratio)}× slower`;
}

export async function race(
  { against, options = {}, memory, cap }: Race,
  problem: Loaded,
  peers: Map<PeerName, Peer | string>,
  peerCap?: number,
): Promise<void> {
  const job = { options: { nev: NEV, ...options }, cap };
  const us = await best(() => once(problem, ours(options.threads), job));
  const right = isRight(us, options.verify === false ? "unverified" : "converged");
  const settings = Object.entries(options).map(([key, value]) => `, ${key} ${value}`).join("");
  const subject = problem.name + settings;
  const verdicts = [
    cap === undefined
      ? judge(subject, "right", right)
      : judge(subject, "no false success", right || us.status !== "converged"),
    ...memory ? [judge(subject, `≤ ${memory} MB`, us.peak <= memory * 1e6)] : [],
  ];
  printRun(problem, `polyarnoldi${settings}`, us, "", verdicts.join("; "));

  // A peer is never asked for a smaller residual than we reached.
  const tol = right ? Math.max(TOL, us.residual) : TOL;
  for (const [name, target] of Object.entries(against)) {
    const peer = peers.get(name as PeerName);
    if (peer === undefined) continue;
    if (typeof peer === "string") {
      if (target) judge(`${subject}, ${name} (${peer})`, target.text, undefined);
      continue;
    }
    const key = `${problem.name} ${name} ${tol}`;
    const them = peerRuns.get(key) ?? await measurePeer(problem, peer, tol, peerCap ?? cap);
    peerRuns.set(key, them);
    // A capped peer would have taken longer still, so it can settle a target in our favour only.
    const inTime = target && us.seconds <= target.allowed(them.seconds);
    const settled = them.status === "done" || (them.status === "capped" && inTime);
    const holds = right && (settled ? inTime! : undefined);
    const verdict = target ? judge(`${subject}, ${peer.label}`, target.text, holds) : "";
    printRun(problem, peer.label, them, right ? comparison(us, them) : "", verdict);
  }
}
