/** `deno task bench`: see USAGE. */

import { parseArgs } from "node:util";
import { haveMatrices } from "../solver/support.ts";
import { load } from "./measure.ts";
import { FILES_A, FILES_B, GRIDS, type Race, race, racesNamed } from "./races.ts";
import { judge, printHead, printMachine, printTally } from "./report.ts";
import { growth, type Load, repeats, threads } from "./scaling.ts";
import { findPeer, type Peer, type PeerName, PEERS } from "./solvers.ts";

const USAGE = `Usage: deno task bench [PART or PROBLEM ...] [--set-b] [--peers LIST] [--cap SECONDS]

  PART      grids, set-a, threads, growth, repeats (the default is these five), or set-b
  PROBLEM   cd200, cube40, shuffled200, a public matrix such as af23560,
            or a grid of another size, such as cd50, against every peer
  --set-b   add set B, with 30 s for each solve
  --peers   some of ${PEERS.join(",")}, or none
  --cap     stop each peer after this long; its time is then a lower bound

It prints Markdown, and exits with 1 unless every target is met. Public matrices are read
from ../shared/matrices. The variable PYTHON chooses the interpreter for the peers.`;

const METHOD = `
Each run finds the 15 eigenvalues nearest 0 in a process of its own, timed from compressed rows in
memory to eigenvectors in memory; runs under 5 s are the best of up to three. MB is the peak
resident size. "right" counts matches with an independent reference. "residual" is the largest
‖Ax − λx‖ / max(|λ|, 10⁻⁸‖A‖), recomputed; a peer's tolerance is 10⁻⁸, or our residual if larger.
ARPACK and SLEPc keep 50 vectors. For shift-invert, "products" are solves with SuperLU's factors.`;

function refuse(message: string): never {
  console.error(`${message}\n\n${USAGE}`);
  Deno.exit(2);
}

function readArguments() {
  const text = { type: "string" } as const, flag = { type: "boolean" } as const;
  const options = { "peers": text, "cap": text, "set-b": flag, "help": flag };
  try {
    return parseArgs({ args: Deno.args, options, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message);
  }
}

const { values: flags, positionals } = readArguments();
if (flags.help) console.log(USAGE), Deno.exit();
const cap = flags.cap === undefined ? undefined : Number(flags.cap);
if (cap !== undefined && !(cap > 0 && cap < Infinity)) refuse("--cap must be a positive number");
const chosen = flags.peers === "none" ? [] : flags.peers?.split(",") as PeerName[] ?? PEERS;
for (const name of chosen) if (!PEERS.includes(name)) refuse(`there is no peer ${name}`);

type Part = [title: string, work: Race[] | ((load: Load) => Promise<void>)];

const PARTS = new Map<string, Part>([
  ["grids", ["Grids", GRIDS]],
  ["set-a", ["Public matrices, set A", FILES_A]],
  ["threads", ["Two threads against one", threads]],
  ["growth", ["From n = 100,000 to 1,000,000", growth]],
  ["repeats", ["300 solves in one process", repeats]],
  ["set-b", ["Public matrices, set B", FILES_B]],
]);

const names = new Set(positionals.length > 0 ? positionals : [...PARTS.keys()].slice(0, -1));
if (flags["set-b"]) names.add("set-b");
const parts = [...names].filter((name) => PARTS.has(name)).map((name) => PARTS.get(name)!);
const single = [...names].filter((name) => !PARTS.has(name)).flatMap((name) => {
  const races = racesNamed(name);
  return races.length > 0 ? races : refuse(`there is no part or problem ${name}`);
});
if (single.length > 0) parts.unshift(["Chosen problems", single]);

const root = await Deno.makeTempDir({ prefix: "polyarnoldi-bench-" });
addEventListener("unload", () => Deno.removeSync(root, { recursive: true }));
Deno.addSignalListener("SIGINT", () => Deno.exit(130));

async function exact(): Promise<Peer> {
  const peer = await findPeer("shift-invert", root);
  if (typeof peer === "string") throw new Error(`SciPy gives the reference, but is ${peer}`);
  return peer;
}
let loads = 0;
const loadHere: Load = (problem) => load(problem, `${root}/${loads++}`, exact);

/** One failure must not cost the rest of a long run. */
const attempt = (subject: string, work: Promise<void>) =>
  work.catch((error) => {
    console.error(`${subject}: ${error.message}`);
    judge(subject, "runs without error", false);
  });

printMachine();
const peers = new Map<PeerName, Peer | string>();
const races = parts.flatMap(([, work]) => Array.isArray(work) ? work : []);
for (const name of chosen.filter((name) => races.some(({ against }) => name in against))) {
  const peer = await findPeer(name, root);
  peers.set(name, peer);
  console.log(typeof peer === "string" ? `- ${name}: ${peer}` : `- ${peer.label}: ${peer.about}`);
}
console.log(METHOD);

for (const [title, work] of parts) {
  if (!haveMatrices && (work === FILES_A || work === FILES_B)) {
    console.log(`\n## ${title}\n\nSkipped: there is no folder ../shared/matrices.`);
    continue;
  }
  printHead(title);
  if (!Array.isArray(work)) await attempt(title, work(loadHere));
  else {
    for (const row of work) {
      const run = loadHere(row.problem).then((problem) => race(row, problem, peers, cap));
      await attempt(row.problem.name, run);
    }
  }
}
if (!printTally()) Deno.exitCode = 1;
