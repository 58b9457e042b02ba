import { InputError, integer, noSurplus, oneOf, reject } from "../../errors.ts";
import { type Domain, positions } from "../../gallery/domain.ts";
import type { ComplexVector, Planes, RealVector } from "../../operators/vector.ts";
import { Result } from "../../solver/records.ts";
import { trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { type Panel, type Point, series } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { plotOptions } from "../options.ts";
import { onCloud, onGrid } from "./field.ts";
import { requireList } from "./inputs.ts";
import { columnOf, type Place, requireResult, toDomain, toIndices, toVector } from "./places.ts";
import { valueName } from "./places.ts";

/** Options of `plot.eigenvector`. */
export type EigenvectorOptions = PlotOptions & {
  /** Where the entries lie. The axes are then in its units. */
  on?: Place;
  /**
   * In place of `on`: points along each of 1 to 3 axes, x running fastest, as from `gallery.grid`.
   * Default: a line.
   */
  shape?: readonly number[] | null;
  /** Which column of `result.vectors`, from 0; or several, for a panel each. Default 0. */
  index?: number | readonly number[];
  /** Of a complex vector. Default: both parts on a line, and elsewhere the real part. */
  part?: "re" | "im" | "abs";
};

const PARTS = { re: "real part", im: "imaginary part", abs: "modulus" };
type Part = keyof typeof PARTS;

function partOf({ re, im }: Planes, part: Part): Float64Array {
  if (part === "abs") return re.map((x, i) => Math.hypot(x, im?.[i] ?? 0));
  return part === "re" ? re : im ?? new Float64Array(re.length);
}

/** A grid whose coordinates count its points from 1. */
function counted(shape: readonly number[], n: number): Domain {
  const sizes = requireList("shape", shape).map((size, k) => integer(`shape[${k}]`, size, 1));
  if (sizes.length > 3 || sizes.reduce((a, b) => a * b) !== n) {
    reject("shape", `1 to 3 sizes whose product is n = ${n}`, sizes);
  }
  return { axes: sizes.map((size) => ({ size, from: 0, to: size + 1 })) };
}

function onLine(title: string, domain: Domain | null, vector: Planes, parts: Part[]): Panel {
  const xs = domain && positions(domain);
  const layers = parts.map((part, k) => {
    const points = Array.from(partOf(vector, part), (y, i): Point => [xs?.[i][0] ?? i + 1, y]);
    const label = vector.im || part !== "re" ? PARTS[part] : undefined;
    return trace(points.sort(([a], [b]) => a - b), { ...series(k), marker: undefined, label });
  });
  return domain
    ? { title, x: { label: "x" }, y: { label: "entry at x" }, layers }
    : { title, x: { label: "i", type: "count" }, y: { label: "entry i" }, layers };
}

function vectorsOf(source: unknown, index: EigenvectorOptions["index"]): [string, Planes][] {
  if (source instanceof Result) {
    return toIndices("index", index ?? 0, requireResult("result", source))
      .map((j) => [valueName(source, j), columnOf(source, j)]);
  }
  const vector = toVector("result", source, "a result of eigs or arnoldi, or a vector");
  if (index !== undefined) throw new InputError("index needs a result, but this is one vector");
  return [["A vector", vector]];
}

/**
 * Eigenvectors, or any one vector, on a line, a grid, a mesh or loose points. Of a solid grid it is
 * the slice through the largest entry that is drawn, and a surface is seen from above.
 *
 * @example
 * ```ts
 * import { eigs, gallery, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.gridLaplacian([30, 30], { mask: (x, y) => x < 0.5 || y < 0.5 });
 * await show(plot.eigenvector(await eigs(A), { on: A, index: [0, 1, 2] }));
 * ```
 */
export function eigenvector(
  result: Result | RealVector | ComplexVector,
  options: EigenvectorOptions = {},
): Figure {
  noSurplus("plot.eigenvector", arguments, 2);
  const user = plotOptions("eigenvector", options, ["on", "shape", "index", "part"]);
  const { on, shape } = options, vectors = vectorsOf(result, options.index);
  if (on !== undefined && shape) throw new InputError("give on or shape, but not both");
  const part = options.part && oneOf<Part>("part", options.part, ["re", "im", "abs"]);
  const n = vectors[0][1].re.length;
  const domain = on === undefined ? counted(shape ?? [n], n) : toDomain(on, n);
  const panels = vectors.map(([name, vector]): Panel => {
    if (("axes" in domain ? domain.axes : domain.coordinates).length === 1) {
      const parts: Part[] = part ? [part] : vector.im ? ["re", "im"] : ["re"];
      return onLine(name, on ? domain : null, vector, parts);
    }
    const title = vector.im || part ? `${name}, ${PARTS[part ?? "re"]}` : name;
    const values = partOf(vector, part ?? "re");
    if (!("axes" in domain)) return onCloud(title, domain, values);
    const panel = onGrid(title, domain, values), type = on ? "linear" : "count";
    return { ...panel, x: { ...panel.x, type }, y: { ...panel.y, type } };
  });
  return new Figure(panels, user);
}
