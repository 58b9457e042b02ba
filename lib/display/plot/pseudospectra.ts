import { columnNorms, plus } from "../../dense/algebra.ts";
import { abs, type Complex, distance, times } from "../../dense/complex.ts";
import { copy, rowCount, view } from "../../dense/matrix.ts";
import { ndarray } from "../../deps.ts";
import { InputError, integer, noSurplus, oneOf, reject } from "../../errors.ts";
import { type Operator, requireOperator } from "../../operators/operator.ts";
import { Result } from "../../solver/records.ts";
import { type Portrait, Pseudospectra, type Window } from "../../theory/pseudospectra.ts";
import { hull, type Interval } from "../../theory/spectrum.ts";
import { contours } from "../chart/contours.ts";
import { trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { ORANGE, type Panel, RED, type Style } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { superscript } from "../format.ts";
import { plotOptions } from "../options.ts";
import { pointOf } from "../views/curves.ts";
import { requireList } from "./inputs.ts";

/** Options of `plot.pseudospectra`. `x: { domain }` and `y: { domain }` choose the window. */
export type PseudospectraOptions = PlotOptions & {
  /** Eigenpairs of A to mark, and to look at closely in a second panel. */
  result?: Result;
  /** The values of ε. Default: round numbers that suit the window. */
  levels?: readonly number[];
  /**
   * The dimension of the subspace on which A is seen, up to 1000; from A's order on, the picture is
   * exact. Default: exact up to order 400, and beyond that 100, or less for a huge matrix.
   */
  dimension?: number;
  /** Points along the longer side, from 10 to 300. Default: 40 to 100, as time allows. */
  resolution?: number;
};

/** Up to this order the exact picture takes a second or two. */
const MAX_EXACT = 400;
/** Multiplications that a panel, or the orthogonalization, may take by default: about a second. */
const BUDGET = 3e9;
const MAX_LEVELS = 7;
/** The height of a window of our choosing, over its width. */
const FLATTEST = 0.6, TALLEST = 1;

const FOUND: Style = { label: "the result's values", colour: RED, marker: "circle" };

const middle = ([from, to]: Interval): number => from / 2 + to / 2;
const length = ([from, to]: Interval): number => to - from;
const spanning = (span: Interval, size: number): Interval => [
  middle(span) - size / 2,
  middle(span) + size / 2,
];

/** The box with a margin, in a shape that suits a panel. `least` is the size to give a point. */
function around({ x, y }: Window, margin: number, least: number): Window {
  const size = Math.max(length(x), length(y)), pad = size > 1e-7 * least ? margin * size : least;
  const width = length(x) + 2 * pad, height = length(y) + 2 * pad;
  return {
    x: spanning(x, Math.max(width, height / TALLEST)),
    y: spanning(y, Math.max(height, width * FLATTEST)),
  };
}

const boxOf = (values: Complex[]): Window => ({
  x: hull(values.map(({ re }) => re)),
  y: hull(values.map(({ im }) => im)),
});

/** Around the values found; if they are all one, as far as halfway to the next eigenvalue. */
function closeUp(found: Complex[], all: Complex[], whole: Window): Window {
  const size = length(whole.x), gaps = all.map((z) => distance(z, found[0]));
  const [next] = hull([size, ...gaps.filter((gap) => gap > 1e-7 * size)]);
  return around(boxOf(found), 0.3, Math.max(next / 2, 1e-7 * abs(found[0])));
}

/** The user's window, if there is one. A side left out is made to suit the other. */
function chosen({ x, y }: PlotOptions, usual: Window): Window | null {
  const [across, up] = [x, y].map((axis) => axis?.domain && hull([...axis.domain]));
  if (!across && !up) return null;
  return {
    x: across ?? spanning(usual.x, length(up!) / FLATTEST),
    y: up ?? spanning(usual.y, length(across!) * FLATTEST),
  };
}

/** Round values of ε, from one whose line is mostly in view to the least that covers some cells. */
function roundLevels({ values, columns, rows }: Portrait, noise: number): number[] {
  const rim = values.filter((_, k) =>
    k < columns || k >= columns * (rows - 1) || (k + 1) % columns < 2
  );
  const at = (some: Float64Array, share: number): number =>
    Math.log10(Math.max(some.toSorted()[Math.floor(share * some.length)], 10 * noise, 1e-300));
  const low = at(values, 0.005), high = Math.max(at(rim, 0.05), at(values, 0.6));
  const step = Math.max(Math.ceil((high - low) / MAX_LEVELS), 1), levels = [];
  for (let k = Math.floor(high); k > low - 1; k -= step) {
    levels.push(...(high - low < 2.5 ? [5, 2, 1] : [1]).map((factor) => +`${factor}e${k}`));
  }
  const inside = levels.filter((ε) => ε >= 10 ** low && ε <= 10 ** high);
  // Where the whole window is level, one band covers it.
  return inside.length > 0 ? inside : [+`1e${Math.ceil(high)}`];
}

function nameOf(ε: number): string {
  if (ε >= 0.01 && ε < 1e4) return String(+ε.toPrecision(3));
  const [mantissa, exponent] = ε.toExponential(2).split("e").map(Number);
  return `${mantissa === 1 ? "" : `${mantissa}×`}10${superscript(exponent)}`;
}

function panel(
  title: string,
  of: Pseudospectra,
  window: Window,
  marked: [Complex[], Style][],
  { levels, resolution, width = 380 }: PseudospectraOptions,
): Panel {
  const ratio = length(window.y) / length(window.x), aspect = Math.min(Math.max(ratio, 0.3), 1.5);
  const affordable = Math.sqrt(BUDGET / of.cost * (of.isMirrored(window) ? 2 : 1));
  const side = (resolution ?? Math.min(Math.max(affordable, 40), 100)) / Math.max(aspect, 1);
  const columns = Math.round(side), rows = Math.round(side * aspect);
  // A cell more on every side keeps the edge of the grid out of the frame.
  const x = spanning(window.x, length(window.x) * (1 + 2 / columns));
  const y = spanning(window.y, length(window.y) * (1 + 2 / rows));
  const portrait = of.portrait({ x, y }, columns + 2, rows + 2), { noise } = of;
  const heights = portrait.values.map((σ) => -Math.log10(Math.max(σ, noise / 100, 1e-305)));
  const named = (levels ?? roundLevels(portrait, noise)).toSorted((a, b) => b - a)
    .map((ε) => ({ height: -Math.log10(ε), name: nameOf(ε) }));
  const avoid = marked.flatMap(([values]) => values.map(pointOf));
  const size = [width - 66, (width - 66) * aspect] as const;
  const isBlurred = portrait.values.filter((σ) => σ < noise).length > 0.01 * columns * rows;
  const caption = [
    !of.isExact && `From a subspace of dimension ${of.dimension}: the true sets contain these.`,
    isBlurred && "Rounding alone can move the dots about in the innermost band.",
  ].filter(Boolean).join(" ");
  return {
    title,
    width,
    aspect,
    x: { label: "Re z", domain: window.x },
    y: { label: "Im z", domain: window.y },
    layers: [
      contours({ ...portrait, values: heights }, named, { label: "ε", avoid, size }),
      ...marked.map(([values, style]) => trace(values.map(pointOf), style)),
    ],
    options: { caption },
  };
}

/** A result for another matrix, or for Ax = λBx, would put false eigenvalues on the picture. */
function checkResult(A: Operator, result: unknown): void {
  if (!(result instanceof Result)) reject("result", "a result of eigs", result);
  const { n } = A, { values: [λ], vectors, residuals, tolerances } = result;
  if (rowCount(vectors) !== n) reject("the length of result's vectors", `${n}`, rowCount(vectors));
  if (!λ) return;
  const x = copy(view(vectors, 0, n, 0, 1)), Ax = A.apply({ re: x.re.data, im: x.im?.data });
  const column = (part: typeof Ax.re) => ndarray(part.data, [n, 1]);
  const image = { re: column(Ax.re), im: Ax.im && column(Ax.im) };
  const [residual] = columnNorms(plus(image, x, times(λ, -1)));
  if (residual > 10 * Math.max(residuals[0], tolerances[0]) + 1e-12 * abs(λ)) {
    throw new InputError("result must hold eigenpairs of A itself, with Ax = λx, but does not");
  }
}

/**
 * The ε-pseudospectra: where the eigenvalues can go when A changes by ε in norm. For a normal
 * matrix they are discs of radius ε, and they are far wider about ill-conditioned eigenvalues. They
 * are exact for a small matrix. A large one is seen on a subspace, made of the vectors of `result`
 * and steps of Arnoldi, which gives sets that lie inside the true ones.
 *
 * @example
 * ```ts
 * import { eigs, gallery, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.uniformFlow(8);
 * await show(plot.pseudospectra(A, { result: await eigs(A, { nev: 4 }) }));
 * await show(plot.pseudospectra(A, { x: { domain: [0, 300] }, levels: [10, 1] }));
 * ```
 */
export function pseudospectra(A: Operator, options: PseudospectraOptions = {}): Figure {
  noSurplus("plot.pseudospectra", arguments, 2);
  const user = plotOptions("pseudospectra", options, [
    "result",
    "levels",
    "dimension",
    "resolution",
  ]);
  const { n } = requireOperator("A", A), { result, resolution } = options;
  if (A.rows !== n) throw new InputError("plot.pseudospectra needs all of A in one process");
  for (const name of ["x", "y"] as const) {
    oneOf(`${name}.type`, user[name]?.type ?? "linear", ["linear"]);
  }
  if (result !== undefined) checkResult(A, result);
  if (resolution !== undefined) integer("resolution", resolution, 10, 300);
  const levels = options.levels === undefined
    ? undefined
    : [...new Set(requireList("levels", options.levels))];
  if (levels?.some((ε) => !(Number.isFinite(ε) && ε > 0))) {
    reject("levels", "positive numbers", levels);
  }
  const usual = n <= MAX_EXACT
    ? n
    : Math.min(Math.max(Math.round(Math.sqrt(BUDGET / 2 / n)), 30), 100);
  const of = new Pseudospectra(
    A,
    integer("dimension", options.dimension ?? usual, 1, 1000),
    result?.vectors,
  );
  if (levels?.some((ε) => ε < of.noise)) {
    reject("levels", `above the rounding level, ${of.noise.toExponential(1)}`, levels);
  }

  const { values, range } = of, found = result?.values ?? [];
  const label = of.isExact ? "eigenvalues, as computed" : "Ritz values";
  const marked: [Complex[], Style][] = [
    [values, { label, colour: ORANGE, marker: "speck", width: values.length > 150 ? 3 : 4 }],
    [found, FOUND],
  ];
  const whole = around(range, 0.12, Math.hypot(...range.x, ...range.y) / 2 || 1);
  const near = found.length > 0 ? closeUp(found, values, whole) : whole, own = chosen(user, near);
  const title = of.isExact ? "Pseudospectra" : "Pseudospectra, an inner approximation";
  const draw = (title: string, window: Window): Panel =>
    panel(title, of, window, marked, { levels, resolution, width: user.width });
  const panels = [draw(title, own ?? whole)];
  if (!own && length(near.x) < length(whole.x) / 2) panels.push(draw("Near the result", near));
  return new Figure(panels, user);
}
