/**
 * The GMRES polynomial, read off the Hessenberg matrix H of an Arnoldi factorization.
 *
 * Column j of the basis is pⱼ(A)·b, so π = Σ cⱼ·pⱼ has ‖π(A)·b‖ = ‖c‖. The shortest c with π(0) = 1
 * is along conj p(0). The roots of π, the harmonic Ritz values, are then the eigenvalues of H with
 * its last column corrected by c. This form needs no inverse of H, which may be singular.
 */

import { adjoint, frobenius, multiply, plus, scaled } from "../dense/algebra.ts";
import { abs, complex, div, ONE, times } from "../dense/complex.ts";
import { assign, copy, type Dense, entry, setEntry, view, zeros } from "../dense/matrix.ts";
import { eigenvalues } from "../dense/eigen/schur.ts";
import type { Factor } from "./polynomial.ts";

/** The coefficients c of the GMRES polynomial of degree d, times 1/‖c‖². H has norm near 1. */
function coefficients(H: Dense, d: number): Dense {
  const values = zeros(1, d + 1, H.im !== null);
  setEntry(values, 0, 0, ONE);
  for (let j = 0; j < d; j++) {
    // z·pⱼ(z) = Σᵢ h(i, j)·pᵢ(z), at z = 0.
    const known = entry(multiply(view(values, 0, 1, 0, j + 1), view(H, 0, j + 1, j, j + 1)), 0, 0);
    setEntry(values, 0, j + 1, times(known, -1 / H.re.get(j + 1, j)));
  }
  return adjoint(values);
}

/** H scaled to norm 1, so that nothing below depends on the scale of A. */
const normalized = (H: Dense): Dense => scaled(H, 1 / (frobenius(H) || 1));

/** ‖π(A)·b‖/‖b‖ at the degree that H has reached. */
export function gmresResidual(H: Dense): number {
  const d = H.re.shape[1];
  return H.re.get(d, d - 1) === 0 ? 0 : 1 / frobenius(coefficients(normalized(H), d));
}

/**
 * The factors of the GMRES polynomial, in no particular order.
 * There are fewer than H has columns where GMRES stagnated (a root at ∞) or put a root at 0.
 */
export function gmresFactors(H: Dense): Factor[] {
  const unit = frobenius(H);
  const G = normalized(H);
  for (let d = H.re.shape[1]; d > 0; d--) {
    const C = copy(view(G, 0, d, 0, d));
    const last = G.re.get(d, d - 1);
    if (last !== 0) {
      const c = coefficients(G, d);
      if (!(abs(entry(c, d, 0)) > 1e-10 * frobenius(c))) continue;
      const weight = div(complex(-last), entry(c, d, 0));
      const column = view(C, 0, d, d - 1, d);
      assign(column, plus(column, view(c, 0, d, 0, 1), weight));
    }
    return eigenvalues(C)
      .filter((root) => abs(root) > 4 * Number.EPSILON && (H.im !== null || root.im >= 0))
      .map((root) => ({
        root: times(root, unit),
        size: H.im === null && root.im > 0 ? 2 : 1,
        added: false,
      }));
  }
  return [];
}
