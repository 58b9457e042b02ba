/** Added roots, as in section 7 of the paper. */

import { noSurplus } from "../errors.ts";
import { log10Pof, Polynomial, requirePolynomial } from "./polynomial.ts";

/** A root gets one copy where pof exceeds 10⁴, and one more for each further factor of 10¹⁴. */
export const POF_THRESHOLDS = { first: 4, step: 14 } as const;

/**
 * The polynomial with extra copies of each root at which it is too steep to be applied accurately.
 * The first copy goes to the end; further ones are spaced evenly between the root and the end.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, stabilize } from "../../mod.ts";
 *
 * const A = gallery.diagonal([...Array.from({ length: 999 }, (_, j) => j + 1), 5000]);
 * const p = gmresPolynomial(A, { degree: 15 });
 * console.log(stabilize(p).degree - p.degree, "added");
 * ```
 */
export function stabilize(p: Polynomial): Polynomial {
  noSurplus("stabilize", arguments, 1);
  const original = requirePolynomial("p", p).factors.filter(({ added }) => !added);
  const placed = original.map((factor, place) => ({ factor, place }));
  original.forEach((factor, place) => {
    const excess = log10Pof(factor.root, original) - POF_THRESHOLDS.first;
    const copies = Math.ceil(excess / POF_THRESHOLDS.step);
    for (let c = 1; c <= copies; c++) {
      placed.push({
        factor: { ...factor, added: true },
        place: place + (original.length - 1 - place) * c / copies,
      });
    }
  });
  placed.sort((a, b) => a.place - b.place);
  return new Polynomial(placed.map(({ factor }) => factor), p.target, p.notes);
}
