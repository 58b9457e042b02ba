/** The benchmark's tables: who runs on which problem, and the goals. */

import { SET_A, SET_B } from "../solver/support.ts";
import { factorable } from "../workloads.ts";
import {
  faster,
  type Goal,
  growth,
  megabytes,
  memoryWithin,
  NO_LEAK,
  ORTHOGONAL,
  sameBits,
  under,
  within,
} from "./goals.ts";
import {
  cube,
  elements,
  fromFile,
  full,
  modes,
  pair,
  type Problem,
  shuffled,
  square,
  workload,
  WORKLOADS,
} from "./problems.ts";
import type { SolverName } from "./solvers.ts";

export interface Entrant {
  /** Its column's heading. On one problem, one label always means the same run. */
  label: string;
  solver: SolverName;
  /** For `eigs`: options beside the problem's, and how many times to solve in one process. */
  options?: Record<string, unknown>;
  solves?: number;
  /** For a peer: the expression that peer.py times, and whether it tends to gain from all cores. */
  call?: string;
  parallel?: boolean;
  /** Seconds after which it is stopped. With 0 it runs only under --slow. */
  cap: number;
}

export interface Row {
  problem: Problem;
  /** The first is the one that the goals are about. */
  entrants: Entrant[];
  goals: Goal[];
  /** The statuses with which it may be right; none if its budget ends it before any answer. */
  statuses?: string[];
}

export interface Part {
  name: string;
  title: string;
  /** Whether its table shows memory. */
  memory?: boolean;
  rows: Row[];
}

const row = (problem: Problem, entrants: Entrant[], ...goals: Goal[]): Row => ({
  problem,
  entrants,
  goals,
});
const ours = (label: string, options = {}, cap = 60): Entrant => ({
  label,
  solver: "ours",
  options,
  cap,
});
const scipy = (label: string, call: string, cap: number, parallel = false): Entrant => ({
  label,
  solver: "scipy",
  call,
  cap,
  parallel,
});
const slepc = (label: string, package_: string, cap: number, parallel: boolean): Entrant => ({
  label,
  solver: "slepc",
  call: `slepc(A, nev, tol, "${package_}")`,
  cap,
  parallel,
});

const SLOW = 0;
const DEFAULT = ours("default"), BRIEF = ours("default", {}, 15);
const POLYNOMIAL = ours("polynomial", { factorize: false }, 90);
const FACTORIZED = ours("factorized", { factorize: true });
const RELEASE: Entrant = { label: "release", solver: "release", cap: 90 };
const arpack = (cap: number) =>
  scipy("ARPACK", "eigs(A, nev, which='SM', ncv=50, tol=tol, maxiter=10**9)", cap);
const krylovSchur = (cap: number) => slepc("SLEPc", "", cap, true);
const shiftInvert = (cap: number) =>
  scipy("shift-invert", "(eigsh if hermitian else eigs)(A, nev, sigma=0, tol=tol)", cap);
const UMFPACK = slepc("UMFPACK", "umfpack", 40, false), MUMPS = slepc("MUMPS", "mumps", 20, true);

/** Repeated runs of one program differ by about this factor. */
const NOT_SLOWER = within(1.1, 0, "release");
const AS_GOOD = [within(1.15, 0, "polynomial"), memoryWithin(1.15, "polynomial")];

const polynomial: Row[] = [
  row(
    square(200),
    [POLYNOMIAL, RELEASE, arpack(20), krylovSchur(25)],
    NOT_SLOWER,
    faster(15, "ARPACK"),
    faster(15, "SLEPc"),
  ),
  row(shuffled(200), [POLYNOMIAL, RELEASE, arpack(SLOW)], NOT_SLOWER, faster(5, "ARPACK")),
  row(square(400), [POLYNOMIAL, RELEASE, arpack(SLOW)], NOT_SLOWER, faster(50, "ARPACK")),
  row(square(800), [POLYNOMIAL, RELEASE], faster(1.2, "release"), megabytes(600)),
  row(
    cube(40),
    [POLYNOMIAL, RELEASE, arpack(10), krylovSchur(10)],
    NOT_SLOWER,
    faster(2, "ARPACK"),
  ),
  row(cube(100), [POLYNOMIAL, RELEASE, krylovSchur(SLOW)], faster(1.2, "release")),
];

const factorized: Row[] = [
  row(square(200), [FACTORIZED, shiftInvert(10), UMFPACK], within(1, 0, "shift-invert", "UMFPACK")),
  row(
    square(800),
    [FACTORIZED, shiftInvert(25), UMFPACK],
    within(1, 0, "shift-invert", "UMFPACK"),
    megabytes(1200),
  ),
  row(cube(40), [FACTORIZED, shiftInvert(SLOW), MUMPS], within(1.5, 0, "MUMPS")),
];

const choice: Row[] = [
  row(square(200), [DEFAULT, POLYNOMIAL, FACTORIZED]),
  ...[cube(40), cube(100), workload("social")].map((problem) =>
    row(problem, [DEFAULT, POLYNOMIAL], ...AS_GOOD)
  ),
];

function publicRow(name: string, rival: Entrant, ...goals: Goal[]): Row {
  const limit = under(["af23560", "conf5_0-4x4-10"].includes(name) ? 10 : 3);
  return row(fromFile(name), [BRIEF, rival, shiftInvert(10)], limit, ...goals);
}

/** Their eigenvalues may be too ill conditioned to confirm. */
const mayDoubt = (row: Row): Row => ({ ...row, statuses: ["converged", "unverified"] });

/** A workload beside the call that a practised user of SciPy would make. */
function workloadRow(name: string, cap: number, ...goals: Goal[]): Row {
  const call = WORKLOADS[name].scipy, isDense = /\bM\b(?!')|dense/.test(call);
  return row(workload(name), [
    ours("default", {}, Math.max(cap, 15)),
    scipy("SciPy", call, cap, isDense),
  ], ...goals);
}

const products: Row[] = [
  ...["ground", "levels"].map((name) => workloadRow(name, 10, within(1, 0, "SciPy"))),
  workloadRow("social", 30, faster(2.5, "SciPy")),
  ...["kernel", "lmax", "heisTol", "psd400"].map((name) =>
    workloadRow(name, 10, within(2, 0.15, "SciPy"))
  ),
  workloadRow("psd1600", 10, under(3)),
];

const eigsh = (sigma: number, cap: number, nev: number | string = "nev") =>
  scipy("SciPy", `eigsh(A, ${nev}, B, sigma=${sigma})`, cap);
const NEAR_SCIPY = within(1.5, 0.2, "SciPy");

const generalized: Row[] = [
  row(pair("nm1"), [BRIEF, eigsh(-1e-6, 10)], NEAR_SCIPY),
  // SciPy is told the count, and the middle of the interval.
  row(pair("nm1", true), [BRIEF, eigsh(2e-5, 10, 61)]),
  row(pair("lund"), [BRIEF, eigsh(0, 10)]),
  ...["bfw782", "mhd1280"].map((name) =>
    row(pair(name), [BRIEF, scipy("SciPy", "eigs(A, nev, B, sigma=target)", 10)])
  ),
  row(elements(300, 2), [DEFAULT, eigsh(0, 20)], NEAR_SCIPY),
  row(elements(40, 3), [DEFAULT, eigsh(0, 45)], faster(5, "SciPy"), memoryWithin(1 / 3, "SciPy")),
];

const lowest = (cap: number) => scipy("SciPy", "eigsh(A, nev, sigma=-1e-6, tol=1e-8)", cap);

const hundreds: Row[] = [
  row(modes("many", 200), [DEFAULT, lowest(30)], faster(2, "SciPy")),
  row(
    modes("thousand", 1000),
    [DEFAULT, lowest(SLOW)],
    growth(8, "time", "many", (run) => run.seconds),
    ORTHOGONAL,
  ),
];

const dense: Row[] = [false, true].map((symmetric) => {
  const lapack = scipy("LAPACK", `np.linalg.${symmetric ? "eigh" : "eig"}(M)`, 10, true);
  return row(full(800, symmetric), [BRIEF, lapack], within(4, 0, "LAPACK"));
});

/** The same work at any size: a fixed degree, and a budget that fills the basis and restarts. */
const FIXED = ours("6,000 products", { degree: 50, verify: false, maxProducts: 6000 });
const threads = (count: number) =>
  ours(count > 1 ? `${count} threads` : "1 thread", { factorize: false, threads: count });

const scaling: Row[] = [
  row(square(400), [threads(2), threads(1)], faster(1.6, "1 thread"), sameBits("1 thread")),
  { ...row(square(316), [FIXED]), statuses: [] },
  {
    ...row(
      square(1000),
      [FIXED],
      growth(12, "time", "cd316", (run) => run.seconds / run.products!),
      growth(12, "memory", "cd316", (run) => run.peak - run.resident![0]),
    ),
    statuses: [],
  },
  row(cube(20), [{ ...ours("300th solve", { factorize: false }, 120), solves: 300 }], NO_LEAK),
];

export const PARTS: Part[] = [
  { name: "polynomial", title: "Without a factorization", memory: true, rows: polynomial },
  { name: "factorized", title: "With a factorization", memory: true, rows: factorized },
  { name: "choice", title: "The choice between them", memory: true, rows: choice },
  {
    name: "set-a",
    title: "Public matrices that ARPACK answers",
    rows: SET_A.map((name) => publicRow(name, arpack(4), within(1, 0.05, "ARPACK"))),
  },
  {
    name: "set-b",
    title: "Public matrices that it does not",
    rows: SET_B.map((name) => mayDoubt(publicRow(name, arpack(SLOW)))),
  },
  {
    name: "factorable",
    title: "Workloads that suit a factorization",
    rows: Object.keys(factorable).map((name) =>
      workloadRow(
        name,
        4,
        within(3, 0.3, "SciPy"),
        ...["chain", "dag"].includes(name) ? [under(1)] : [],
      )
    ),
  },
  { name: "products", title: "Workloads that suit products", rows: products },
  { name: "generalized", title: "Generalized problems", memory: true, rows: generalized },
  { name: "hundreds", title: "Hundreds of eigenvalues", memory: true, rows: hundreds },
  { name: "dense", title: "Every eigenvalue of a full matrix", rows: dense },
  { name: "scaling", title: "Scaling", memory: true, rows: scaling },
];

/** A grid of any other size, such as cd50, meets every peer with no goal. */
export function otherGrid(name: string): Part | undefined {
  const [, family, N] = /^(cd|cube|shuffled)([1-9]\d+)$/.exec(name) ?? [];
  if (!family) return undefined;
  const problem = { cd: square, cube, shuffled }[family]!(Number(N));
  const peers = [arpack(30), krylovSchur(30), shiftInvert(30), UMFPACK, MUMPS];
  return {
    name,
    title: name,
    rows: [row(problem, [DEFAULT, POLYNOMIAL, FACTORIZED, RELEASE, ...peers])],
  };
}
