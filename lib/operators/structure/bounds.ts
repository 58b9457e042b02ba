/** Where the eigenvalues must lie, from the sizes of the entries alone. */

import type { Csr } from "../../space/csr.ts";
import { modulus } from "./entries.ts";

/** Every eigenvalue has left ≤ Re λ ≤ right, |λ| ≤ radius and |Im λ| ≤ height. */
export interface Bounds {
  left: number;
  right: number;
  radius: number;
  height: number;
}

/**
 * The best of Gershgorin's discs by rows and by columns, and of Bendixson's rectangle from the discs
 * of (A + Aᴴ)/2 and (A − Aᴴ)/2. The bounds allow for the rounding of their own sums.
 */
export function gershgorin(A: Csr): Bounds {
  const { re, im, rows, columns, hermitian, skew, terms } = discsOf(A);
  const [byRows, byColumns, { left, right }, { height }] = [rows, columns, hermitian, skew]
    .map((radii) => enclose(re, im, radii, terms));
  const box = {
    left: Math.max(left, byRows.left, byColumns.left),
    right: Math.min(right, byRows.right, byColumns.right),
    height: Math.min(height, byRows.height, byColumns.height),
  };
  const width = Math.max(-box.left, box.right);
  const corner = box.height > 0 ? modulus(width, box.height) * (1 + 2 * Number.EPSILON) : width;
  return { ...box, radius: Math.min(corner, byRows.radius, byColumns.radius) };
}

/** The centres, four kinds of radii, and a bound on the terms that were summed for each. */
function discsOf({ n, indptr, indices, data, imag }: Csr) {
  const [re, im, rows, columns, hermitian, skew] = Array.from(
    { length: 6 },
    () => new Float64Array(n),
  );
  // Rows are read in order, so the search for a mirror entry only ever moves on along its row.
  const cursor = indptr.slice(0, n), terms = new Int32Array(n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      const j = indices[k], x = data[k], y = imag ? imag[k] : 0;
      if (j === i) {
        re[i] = x, im[i] = y;
        continue;
      }
      const size = modulus(x, y), last = indptr[j + 1];
      rows[i] += size, columns[j] += size, terms[i]++;
      let m = cursor[j];
      while (m < last && indices[m] < i) m++;
      cursor[j] = m;
      if (m < last && indices[m] === i) {
        const mirrorY = imag ? imag[m] : 0;
        hermitian[i] += modulus(x + data[m], y - mirrorY) / 2;
        skew[i] += modulus(x - data[m], y + mirrorY) / 2;
      } else {
        hermitian[i] += size / 2, hermitian[j] += size / 2;
        skew[i] += size / 2, skew[j] += size / 2, terms[j]++;
      }
    }
  }
  return { re, im, rows, columns, hermitian, skew, terms };
}

function enclose(
  re: Float64Array,
  im: Float64Array,
  radii: Float64Array,
  terms: Int32Array,
): Bounds {
  const ε = Number.EPSILON;
  let left = Infinity, right = -Infinity, radius = 0, height = 0;
  for (let i = 0; i < re.length; i++) {
    const r = radii[i] * (1 + (terms[i] / 2 + 4) * ε), slack = r > 0 ? ε : 0;
    const reach = r + slack * Math.abs(re[i]);
    left = Math.min(left, re[i] - reach), right = Math.max(right, re[i] + reach);
    height = Math.max(height, Math.abs(im[i]) * (1 + slack) + r);
    radius = Math.max(radius, modulus(re[i], im[i]) * (1 + (im[i] ? 3 * ε : slack)) + r);
  }
  return { left, right, radius, height };
}
