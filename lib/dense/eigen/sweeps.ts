/**
 * One QR step on rows and columns first..last of a Hessenberg matrix, by chasing a bulge.
 * Without Z only eigenvalues are wanted, and nothing outside that window is updated.
 */

import type { Complex } from "../complex.ts";
import { inPlace, type Packed } from "../packed.ts";

type Sweep = (H: Packed, Z: Packed | null, first: number, last: number, shift: Complex) => void;

/** A complex step with one shift. */
export const singleSweep: Sweep = (H, Z, first, last, { re, im }) =>
  inPlace(H, Z, (w, h, z) => w.kernels.singleSweep(h, z, first, last, re, im));

/** Francis's real step with a shift and its conjugate; the window has at least three rows. */
export const doubleSweep: Sweep = (H, Z, first, last, { re, im }) =>
  inPlace(H, Z, (w, h, z) => w.kernels.doubleSweep(h, z, first, last, re, im, re));
