/** Random matrices as tables, in the many ways that people and programs write them. */

const TITLES = [
  "Stiffness matrix",
  "Small test matrix",
  "K",
  "Run 3 of 12",
  "Exported on 2024-03-01 by the solver",
  "Bridge deck, mesh B, units N/m",
  'The 5" flange',
  "Matrice de rigidité",
  "case 7",
  "2024 results for the wing",
  "values sorted by column and row",
  "MASS MATRIX OUTPUT",
];
const NOTES = ["clamped end", "see run 2", "was 1 2 3", "check, please", "k = 4"];
/** Names of the row, the column and the value. We know none of the last two sets. */
const HEADINGS = [
  ["row", "col", "value"],
  ["i", "j", "x"],
  ["Row", "Column", "Entry"],
  ["src", "dst", "weight"],
  ["from", "to", "w"],
  ["row_index", "col_index", "data"],
  ["I", "J", "A(I,J)"],
  ["source", "target", "stiffness"],
  ["Zeile", "Spalte", "Wert"],
  ["eq", "unknown", "coefficient"],
];
const ORDERS = [[0, 1, 2], [1, 0, 2], [2, 0, 1], [2, 1, 0], [0, 2, 1], [1, 2, 0]];

/** A matrix with no empty row or column, and not triangular. */
function randomMatrix(random) {
  const n = 3 + random(10), kind = random(4), symmetric = random(3) === 0;
  const value = () =>
    [
      1 + random(n),
      random(9) - 4 || 5,
      (random(2e4) - 1e4) / 8 || 1,
      (1 + random(1e9)) / 7e3,
    ][kind];
  const A = Array.from({ length: n }, () => new Array(n).fill(0)), hollow = random(8) === 0;
  const set = (i, j) => {
    A[i][j] = value();
    if (symmetric) A[j][i] = A[i][j];
  };
  for (let i = 0; i < n; i++) {
    if (!hollow) set(i, i);
    set(i, (i + 1) % n);
  }
  for (let k = random(2 * n); k > 0; k--) set(random(n), random(n));
  return A;
}

/**
 * `text` holds the matrix `A`. If it is `faulty`, its size line is wrong, or it has a row or a
 * column too many, and no reader may take it in silence.
 */
export function randomTable(random) {
  const pick = (list) => list[random(list.length)], chance = (percent) => random(100) < percent;
  const A = randomMatrix(random), n = A.length, delimiter = pick([" ", " ", ",", ",", ";", "\t"]);
  const quoting = pick(["none", "none", "words", "all"]), comma = delimiter === ";" && chance(70);
  const spell = (cell) => {
    const text = typeof cell === "number" && comma ? `${cell}`.replace(".", ",") : `${cell}`;
    const quoted = quoting === "all" || (quoting === "words" && typeof cell === "string") ||
      text.includes(delimiter) || text === "";
    return quoted ? `"${text}"` : text;
  };
  const join = (cells) => cells.map(spell).join(delimiter);
  let heading: string[] | undefined, size: number[], rows, faulty = false;

  if (chance(30)) {
    rows = A.map((row) => [...row]), size = pick([[n], [n, n]]);
    if (chance(50)) heading = A.map((_, j) => `x${j + 1}`);
    if (heading && chance(50)) {
      rows.forEach((row, i) => row.unshift(heading![i])), heading.unshift("");
    }
  } else {
    const base = random(2), order = chance(60) ? ORDERS[0] : pick(ORDERS);
    rows = A.flatMap((row, i) => row.flatMap((x, j) => x ? [[i + base, j + base, x]] : []));
    if (chance(25)) rows.sort((a, b) => a[1] - b[1]);
    else if (chance(30)) rows = rows.map((row) => [random(1e6), row]).sort().map(([, row]) => row);
    size = pick([[n, n, rows.length], [n, n, rows.length], [n, rows.length], [n, n], [n]]);
    // Without headings, nothing could show another order than the usual.
    if (order !== ORDERS[0] || chance(50)) heading = pick(HEADINGS);
    rows = rows.map((row) => order.map((k) => row[k])), heading &&= order.map((k) => heading![k]);
    if (heading && chance(15)) {
      rows.forEach((row, k) => row.unshift(k + base)), heading.unshift("");
    } else if (heading && chance(4)) {
      rows.forEach((row) => row.push(1.7e9 + random(1e6))), heading.push("time"), faulty = true;
    }
  }

  const body = rows.map((row) => join(row) + (chance(4) ? ` ${pick("#%")} ${pick(NOTES)}` : ""));
  const above = heading ? [(chance(25) && heading[0] ? "# " : "") + join(heading)] : [];
  if (chance(30)) {
    if (size.length === 3 && chance(10)) size[2] += pick([-1, 1, 5]), faulty = true;
    above.splice(random(above.length + 1), 0, join(size));
  }
  for (let k = pick([0, 0, 1, 1, 2]); k > 0; k--) {
    above.unshift(pick(["", "", "# ", "% "]) + pick(TITLES), ...chance(20) ? [""] : []);
  }
  if (chance(2)) body[0] = `${join(rows[0])} ${pick(NOTES)}`, faulty = true;
  if (chance(10)) body.splice(random(body.length), 0, pick(["", `# ${pick(NOTES)}`]));
  if (chance(10)) body.push(pick(["End of data", "# end", "written by version 2 of the exporter"]));
  return { A, faulty, text: [...above, ...body, ""].join(pick(["\n", "\n", "\r\n"])) };
}
