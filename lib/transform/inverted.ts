/** Shift-invert as a transform: (A − σB)⁻¹B, which takes λ to 1/(λ − σ). */

import { abs, add, type Complex, complex, div, ONE, sub, ZERO } from "../dense/complex.ts";
import type { Summary } from "../factor/mod.ts";
import type { Names, Term } from "../operators/formula.ts";
import { Operator, PLAIN } from "../operators/operator.ts";
import { blendInto } from "../operators/operator.ts";
import type { Eigenproblem } from "../problem/eigenproblem.ts";
import type { Bounds, Interval, Region, Selection } from "../problem/selection.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import { alongCurve, ascending, type Image, isEmpty, ofPoints } from "./image.ts";
import { type Transform, UNDESCRIBED } from "./transform.ts";

/**
 * An eigenvalue this many times nearer to the shift than the last wanted one leaves that one ten
 * digits, which refinement can still build on.
 */
const RANGE = 1e6;

/** Where A − σB was factorized. */
export interface Shift {
  point: Complex;
  /** For a real spectrum: −1 if no eigenvalue lies below the point, 1 if none above, else 0. */
  side: -1 | 0 | 1;
}

/** M⁻¹B, given M⁻¹. Where it is `symmetric`, that is in B's inner product. */
export class InverseTimes extends Operator {
  readonly n: number;
  readonly complex: boolean;
  readonly products: number;
  readonly cost: number;
  readonly operands: readonly Operator[];

  constructor(
    private readonly inverse: Operator,
    private readonly B: Operator | null,
    readonly symmetric: boolean,
  ) {
    super();
    this.operands = B ? [inverse, B] : [inverse];
    this.n = inverse.n;
    this.complex = this.operands.some((part) => part.complex);
    this.products = inverse.products + (B?.products ?? 0);
    this.cost = inverse.cost + (B?.cost ?? 0);
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    if (!this.B) return this.inverse.emit(space, out, x, blend);
    const [Bx, y] = space.acquire(2);
    this.B.emit(space, Bx, x, PLAIN);
    this.inverse.emit(space, y, Bx, PLAIN);
    blendInto(space, out, y, x, blend);
    space.release([Bx, y]);
  }

  term(names: Names): Term {
    return { text: this.operands.map((part) => part.term(names).text).join("·"), kind: "product" };
  }
}

/** `inverse` is (A − σB)⁻¹, and `bounds` hold the finite eigenvalues. */
export function invertedTransform(
  { B, hermitian }: Eigenproblem,
  { which, key }: Selection,
  inverse: Operator,
  { point, side }: Shift,
  bounds: () => Bounds,
  factorization: Summary | null,
): Transform {
  const reciprocal = (z: Complex): Complex => div(ONE, abs(z) > 0 ? z : complex(1e-300));
  const map = (z: Complex): Complex => reciprocal(sub(z, point));
  const preimage = (nu: Complex): Complex => add(point, reciprocal(nu));

  /** Beyond an end only that end is searched. The count by inertia covers the other. */
  function onRealLine(region: Region): Image {
    const intervals = region.intervals(Infinity).flatMap(([cut, end]): Interval[] => {
      if (side === 0 || Number.isFinite(end)) return [ascending([cut, end])];
      return side * end > 0 && side * (point.re - cut) > 0 ? [ascending([cut, point.re])] : [];
    });
    const ends = intervals.flat().filter((end) => end !== point.re && Number.isFinite(end));
    const contains = (nu: Complex): boolean => {
      const { re } = preimage(nu);
      return intervals.some(([low, high]) => low <= re && re <= high);
    };
    return { ...ofPoints(ends.map((end) => map(complex(end)))), contains };
  }

  /** The map is Möbius's, so an edge can be sampled among the eigenvalues and then mapped. */
  function inPlane(region: Region): Image {
    if (region.within(bounds()).length === 0) return ofPoints([]);
    // The box is widened, so that no eigenvalue and no shift lies on its sides.
    const { left, right, height, radius } = bounds();
    const pad = height / 16 + Math.abs(point.im) + Math.max(0, point.re - right, left - point.re);
    const box = { left: left - 4 * pad, right: right + 4 * pad, height: height + pad, radius };
    const curves = region.within(box).map(alongCurve), isBoxed = curves.length > 1;
    const refine = (zeros: readonly Complex[]): Complex[] => {
      const near = [point, ...zeros.map(preimage)];
      return curves.flatMap((curve) => curve.refine(near)).map(map);
    };
    const contains = (nu: Complex): boolean => {
      const z = preimage(nu);
      const inBox = box.left <= z.re && z.re <= box.right && Math.abs(z.im) <= box.height;
      return region.contains(z) && (inBox || !isBoxed);
    };
    return { separated: true, contains, outline: refine([]), refine };
  }

  return {
    op: new InverseTimes(inverse, B, hermitian && point.im === 0),
    description: { ...UNDESCRIBED, transform: "shift-invert", shift: point, factorization },
    isIdentity: false,
    canMix: false,
    centre: point,
    harmonicShift: ZERO,
    range: RANGE,
    corrector: inverse,
    map,
    preimage,
    guess: preimage,
    // An end is not ranked by its key: the bulk lies near ν = 0, where that swings wildly.
    rank: which === "SM" ? (nu) => key(preimage(nu)) : (nu) => -abs(nu),
    image: (region) =>
      isEmpty(region) ? ofPoints([]) : hermitian ? onRealLine(region) : inPlane(region),
  };
}
