/** From a parsed file to a matrix that remembers how it was read. */
import { assemble } from "../operators/assemble.ts";
import { Matrix } from "../operators/matrix.ts";
import type { Reading } from "../operators/reading.ts";
import { checkFilled } from "./limits.ts";
import { stem } from "./names.ts";
import type { Settings } from "./options.ts";
import type { Parsed } from "./parsed.ts";
import { complete } from "./triangle.ts";

/** The summary lists this many runs of skipped lines. */
const RUNS_SHOWN = 4;

const LAYOUTS = {
  dense: "dense",
  compressed: "sparse",
  triplets: "triplets",
  edges: "edges",
  abaqus: "Abaqus's five columns",
};

export function toMatrix(parsed: Parsed, settings: Settings, label?: string): Matrix {
  const { entries, format, layout, name = label, comments, unlessHermitian = [] } = parsed;
  if (!("indptr" in entries)) checkFilled(entries.n, entries.values.length);
  const stored = new Matrix("indptr" in entries ? entries : assemble(entries));
  const { csr, mirrored, note, warning } = complete(stored, parsed, settings);
  const doubted = unlessHermitian.length > 0 && (mirrored ? stored.complex : !stored.symmetric);
  const { base = null, columns = [], skipped = [], labels = null, warnings = [] } = parsed;

  const summary = [
    `${format}, ${LAYOUTS[layout]}${columns.length > 0 ? ` (${columns.join(", ")})` : ""}` +
    (base === null ? "" : `, counted from ${base}`),
    labels && `${labels.length} labels`,
    ...parsed.notes ?? [],
    skipped.length > 0 && `skipped ${lineRuns(skipped)}`,
    note,
  ].filter(Boolean).join("; ");
  const reading: Reading = Object.freeze({
    summary,
    format,
    layout,
    base,
    columns,
    skipped,
    labels,
    mirrored,
    warnings: [...warnings, ...doubted ? unlessHermitian : [], ...warning ? [warning] : []],
  });
  return new Matrix(csr, { name: name && stem(name), comments }, reading);
}

/** Such as "lines 1–3, 7". */
function lineRuns(lines: readonly number[]): string {
  const runs: string[] = [];
  let k = 0;
  for (; k < lines.length && runs.length < RUNS_SHOWN; k++) {
    const from = lines[k];
    while (lines[k + 1] === lines[k] + 1) k++;
    runs.push(from === lines[k] ? `${from}` : `${from}–${lines[k]}`);
  }
  const more = k < lines.length ? ` and ${lines.length - k} more` : "";
  return `${lines.length === 1 ? "line" : "lines"} ${runs.join(", ")}${more}`;
}
