/** The Markdown tables and the tally of goals, from the runs on file. */

import { type Find, isRight, isSound } from "./goals.ts";
import type { Part, Row } from "./parts.ts";
import { hasAnswer, type Outcome, outcomeOf, type Run } from "./records.ts";

/** Two threads wait for each other, so a run feels it when other work takes this share of the cores. */
const DISTURBED = 0.1;

const digits = (x: number): string => x < 99.95 ? x.toPrecision(3) : x.toFixed(0);
const grouped = (count: number): string => count.toLocaleString("en");
const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
const wasDisturbed = ({ busy, seconds }: Run): boolean =>
  seconds > 1 && busy !== null && busy > DISTURBED;

/** One run on one line, for whoever is watching. */
export function progress(run: Run): string {
  const { problem, entrant, status, way, right, of, products, solves, seconds } = run;
  const faults = [
    !run.complete && "too few",
    run.residual !== null && !run.accurate && `residual ${run.residual.toExponential(0)}`,
    run.accurate && !isSound(run) && "dependent vectors",
    wasDisturbed(run) && "machine busy",
  ];
  const counts = [[products, "products"], [solves, "solves"]] as const;
  return [
    problem.padEnd(14),
    `${entrant}${run.parallel ? " ∥" : ""}`.padEnd(14),
    status.padEnd(10),
    (way ?? "").padEnd(12),
    `${right}/${of}`.padStart(9),
    ...counts.map(([count, what]) => (count ? `${count} ${what}` : "").padStart(15)),
    `${seconds.toFixed(3)} s`.padStart(9),
    ...status === "capped" || status === "error" ? [] : faults.filter(Boolean),
  ].join(" ");
}

/** The median, half the range as a share of it, and whatever was amiss. */
function timeCell(run: Outcome, us: Outcome, row: Row): string {
  if (run.status === "error") return "did not run";
  const spread = Math.round(50 * (run.slowest - run.fastest) / run.seconds);
  const time = run.status === "capped"
    ? `> ${+digits(run.seconds)}`
    : digits(run.seconds) + (run.runs > 1 ? ` ±${spread}%` : "");
  const marks = `${run.session === us.session ? "" : "†"}${wasDisturbed(run) ? "‡" : ""}`;
  const isOurs = run.products !== undefined, notes = [];
  if (run.status !== "capped" && row.statuses?.length !== 0) {
    if (!["done", "converged"].includes(run.status)) notes.push(run.status);
    if (hasAnswer(run) && run.right < run.of) notes.push(`${run.right} of ${run.of} right`);
    if (hasAnswer(run) && !run.complete) notes.push("wrong count");
    if (hasAnswer(run) && isOurs && !isSound(run)) notes.push("poor vectors");
  }
  return `${time}${marks}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
}

/** Against the fastest of the others that was right, or else the first to be stopped. */
function comparison(us: Outcome, others: Outcome[]): string {
  const [best] = others
    .filter((run) => run.status === "capped" || hasAnswer(run) && run.right === run.of)
    .sort((a, b) => a.seconds - b.seconds);
  if (!best) return "";
  const ratio = best.seconds / us.seconds, factor = +Math.max(ratio, 1 / ratio).toPrecision(2);
  if (best.status === "capped") return ratio > 1 ? `over ${factor}× faster` : "";
  return factor === 1 ? "level" : `${factor}× ${ratio > 1 ? "faster" : "slower"}`;
}

interface Verdict {
  text: string;
  holds: boolean | undefined;
}

/** No goal is met by a wrong answer, nor by any of our other entrants' claims of success with one. */
function judge(row: Row, us: Outcome, find: Find): Verdict[] {
  const own = row.entrants.filter(({ solver }) => solver === "ours").flatMap(({ label }) =>
    find(label) ?? []
  );
  const honest = own.every((run) => run.status !== "converged" || isRight(run));
  const ran = row.statuses?.length === 0 ? us.status === "exhausted" : isRight(us, row.statuses);
  return [
    { text: "right", holds: ran && honest },
    ...row.goals.map(({ text, holds }) => ({ text, holds: ran && holds(us, find) })),
  ];
}

const worded = ({ text, holds }: Verdict): string =>
  holds ? text : holds === false ? `**missed:** ${text}` : `undecided: ${text}`;

/** A part's table, with the rows that have been run, and their verdicts. */
export function table(part: Part, runs: Run[]): { lines: string[]; verdicts: Verdict[] } {
  const rows = part.rows.flatMap((row) => {
    const find: Find = (entrant, problem = row.problem.name) => outcomeOf(runs, problem, entrant);
    const [us, ...others] = row.entrants.map(({ label }) => find(label));
    return us
      ? [{
        row,
        us,
        others: others.filter((run) => run !== undefined),
        verdicts: judge(row, us, find),
      }]
      : [];
  });
  const labels = [
    ...new Set(rows.flatMap(({ us, others }) => [us, ...others].map((run) => run.entrant))),
  ];
  const lines = rows.map(({ row, us, others, verdicts }) => {
    const cells = labels.map((label) => {
      const run = [us, ...others].find(({ entrant }) => entrant === label);
      if (!run) return "";
      const memory = `, ${run.status === "capped" ? "> " : ""}${(run.peak / 1e6).toFixed(0)} MB`;
      return timeCell(run, us, row) + (part.memory && run.peak ? memory : "");
    });
    const goals = verdicts.filter(({ holds }, k) => k > 0 || !holds).map(worded).join("; ");
    const versus = verdicts[0].holds ? comparison(us, others) : "";
    return line([row.problem.name, grouped(us.n), us.way ?? "", ...cells, versus, goals]);
  });
  const head = [
    line(["Problem", "n", "Way", ...labels, "We are", "Goals"]),
    line(["---", "--:", "---", ...labels.map(() => "--:"), "---", "---"]),
  ];
  return {
    lines: lines.length > 0 ? [...head, ...lines] : [],
    verdicts: rows.flatMap(({ row, verdicts }) =>
      verdicts.map(({ text, holds }) => ({
        text: `${row.problem.name} (${part.name}): ${text}`,
        holds,
      }))
    ),
  };
}

/** The machine and the versions behind the tables. */
export function setting(parts: Part[], runs: Run[]): string[] {
  const shown = parts.flatMap(({ rows }) => rows).flatMap(({ problem, entrants }) =>
    entrants.flatMap(({ label }) => outcomeOf(runs, problem.name, label) ?? [])
  );
  const facts = new Set(shown.flatMap(({ machine, about }) => [machine, about]).filter(Boolean));
  return [...facts].map((fact) => `- ${fact}`);
}

export function tally(verdicts: Verdict[]): string[] {
  const others = verdicts.filter(({ holds }) => !holds);
  const count = `${verdicts.length - others.length} of ${verdicts.length} goals are met.`;
  return [
    count,
    ...others.length > 0 ? [""] : [],
    ...others.map((verdict) => `- ${worded(verdict)}`),
  ];
}

/** A page with the lines of each block between its marks `<!-- name -->` and `<!-- end -->`. */
export function filledIn(page: string, blocks: Map<string, string[]>): string {
  return page.replace(/<!-- (?!end)([\w-]+) -->\n[^]*?<!-- end -->/g, (whole, name) => {
    const lines = blocks.get(name);
    return lines?.length ? `<!-- ${name} -->\n\n${lines.join("\n")}\n\n<!-- end -->` : whole;
  });
}
