/** `deno task bench`: see USAGE. */

import { parseArgs } from "node:util";
import { hasMatrices, hasPairs } from "../data/locate.ts";
import { measure } from "./measure.ts";
import { type Entrant, otherGrid, type Part, PARTS } from "./parts.ts";
import type { Problem } from "./problems.ts";
import { append, readRuns, type Run } from "./records.ts";
import { filledIn, progress, setting, table, tally } from "./report.ts";
import { solversIn, stopAll } from "./solvers.ts";

const USAGE = `Usage: deno task bench [PART or PROBLEM ...] [OPTION ...]

  PART          ${PARTS.map(({ name }) => name).join(" ")}
  PROBLEM       a row's name, such as cd200, af23560 or social; or another grid, such as cd50
  --only LIST   only the entrants with these headings, such as default,SciPy
  --runs N      runs of each entrant on a problem (3)
  --seconds S   but no more once it has had this long (3)
  --cap S       stop every peer after this long, in place of its own few seconds
  --slow        add the peers that take minutes, and let every peer finish
  --file PATH   where each run is appended, as a line of JSON (bench.jsonl)
  --ours        for tuning: only our entrants, once each, in this process, and no file;
                --cap then stops ours, and --options JSON adds to their options
  --tables      run nothing, and print the tables from the latest runs in the file
  --page        the same, but write them into docs/speed.md

With no name it runs every part. It prints Markdown, and exits with 1 unless every goal is met.
Public matrices come from deno task data. The variable PYTHON chooses the peers' interpreter.`;

function refuse(message: string): never {
  console.error(`${message}\n\n${USAGE}`);
  Deno.exit(2);
}

function orRefuse<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    refuse((error as Error).message);
  }
}

const text = { type: "string" } as const, flag = { type: "boolean" } as const;
const { values: flags, positionals: names } = orRefuse(() =>
  parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: {
      ...{ only: text, runs: text, seconds: text, cap: text, file: text, options: text },
      ...{ slow: flag, ours: flag, tables: flag, page: flag, help: flag },
    },
  })
);
if (flags.help) console.log(USAGE), Deno.exit();
if (flags.options && !flags.ours) refuse("--options goes with --ours");
if (flags.page && names.length > 0) refuse("--page writes every table, so it takes no names");

function positive(name: "runs" | "seconds" | "cap"): number | undefined {
  if (flags[name] === undefined) return undefined;
  const value = Number(flags[name]);
  return value > 0 && value < 1e6 ? value : refuse(`--${name} must be a positive number`);
}

/** The parts, cut down to the rows that were named. */
function chosenParts(): Part[] {
  if (names.length === 0) return PARTS;
  const known = PARTS.flatMap((
    { name, rows },
  ) => [name, ...rows.map(({ problem }) => problem.name)]);
  const others = names.filter((name) => !known.includes(name))
    .map((name) => otherGrid(name) ?? refuse(`there is no part or problem ${name}`));
  return [...PARTS, ...others].map((part) => ({
    ...part,
    rows: part.rows.filter(({ problem }) =>
      names.includes(part.name) || names.includes(problem.name)
    ),
  }));
}

/** A problem in several tables is built once, and each of its entrants runs once for all of them. */
function schedule(parts: Part[]): { problem: Problem; entrants: Entrant[] }[] {
  const rows = parts.flatMap(({ rows }) => rows), only = flags.only?.split(",");
  for (const name of only ?? []) {
    const isThere = rows.some(({ entrants }) => entrants.some(({ label }) => label === name));
    if (!isThere) refuse(`there is no entrant ${name} in these rows`);
  }
  const extra = orRefuse(() => JSON.parse(flags.options ?? "{}"));
  return [...Map.groupBy(rows, ({ problem }) => problem.name).values()].map((same) => {
    const byLabel = new Map(
      same.flatMap(({ entrants }) => entrants).map((one) => [one.label, one]),
    );
    const entrants = [...byLabel.values()]
      .filter(({ label, solver }) =>
        (only?.includes(label) ?? true) && (solver === "ours" || !flags.ours)
      )
      .map((entrant) => ({ ...entrant, options: { ...entrant.options, ...extra } }));
    return { problem: same[0].problem, entrants };
  }).filter(({ entrants }) => entrants.length > 0);
}

/** Returns the runs, and whether every problem could be set up. */
async function runAll(parts: Part[], file: string): Promise<{ runs: Run[]; whole: boolean }> {
  const plan = schedule(parts), runs: Run[] = [], quick = Boolean(flags.ours);
  const limits = {
    runs: positive("runs") ?? (quick ? 1 : 3),
    seconds: positive("seconds") ?? 3,
    cap: positive("cap"),
  };
  const root = await Deno.makeTempDir({ prefix: "polyarnoldi-bench-" }), solver = solversIn(root);
  addEventListener("unload", () => (stopAll(), Deno.removeSync(root, { recursive: true })));
  // A listener would be deaf while a solve of ours keeps this process busy.
  if (!quick) {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      Deno.addSignalListener(signal, () => Deno.exit(130));
    }
  }
  const record = (run: Run) => {
    runs.push(run);
    if (quick) console.log(progress(run));
    else append(file, run), console.error(progress(run));
  };
  let whole = true;
  for (const { problem, entrants } of plan) {
    if (problem.isPublic && !(hasMatrices && hasPairs)) {
      console.error(`${problem.name} is skipped: deno task data fetches its matrix.`);
      continue;
    }
    // One failure must not cost the rest of a long run.
    await measure(problem, entrants, {
      ...limits,
      slow: Boolean(flags.slow),
      quick,
      root,
      solver,
      record,
    })
      .catch((error) => (console.error(`${problem.name}: ${error.message}`), whole = false));
  }
  return { runs, whole };
}

/** Returns whether every goal is met. */
function publish(parts: Part[], runs: Run[]): boolean {
  const tables = parts.map((part) => ({ ...part, ...table(part, runs) }));
  const verdicts = tables.flatMap(({ verdicts }) => verdicts), head = setting(parts, runs);
  if (flags.page) {
    const path = new URL("../../docs/speed.md", import.meta.url);
    const blocks = new Map([
      ["setting", head],
      ...tables.map(({ name, lines }) => [name, lines] as const),
    ]);
    Deno.writeTextFileSync(path, filledIn(Deno.readTextFileSync(path), blocks));
    new Deno.Command(Deno.execPath(), { args: ["fmt", "-q", "speed.md"], cwd: new URL(".", path) })
      .outputSync();
  } else {
    const sections = tables.flatMap(({ title, lines }) =>
      lines.length > 0 ? ["", `## ${title}`, "", ...lines] : []
    );
    console.log([...head, ...sections, ""].join("\n"));
  }
  console.log(tally(verdicts).join("\n"));
  return verdicts.length > 0 && verdicts.every(({ holds }) => holds);
}

const parts = chosenParts(), file = flags.file ?? "bench.jsonl";
if (flags.tables || flags.page) {
  Deno.exitCode = publish(parts, orRefuse(() => readRuns(file))) ? 0 : 1;
} else {
  const { runs, whole } = await runAll(parts, file);
  if (!whole || !flags.ours && !publish(parts, runs)) Deno.exitCode = 1;
}
