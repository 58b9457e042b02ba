// Runs several queued operations in one pass over the rows.
//
// An operation may run on a tile once the one before it has run on every tile within `reach`. The
// tiles form a ring, cut into parts. First each part is swept by a wavefront in which each
// operation trails the last by `reach` and keeps that much further from the cuts (a trapezoid);
// then the triangle left at each cut is filled in. Tasks of the same phase are independent.

import { QUEUE, SCRATCH, SCRATCH_BYTES, TILE_ROWS, TRAPEZOIDS } from "../format";
import { job } from "./job";
import { at, fma } from "./simd";
import { product } from "./sparse";
import { clear, combine, scale } from "./vector";

/** out ← beta·Ax + alpha·x + gamma·z. An absent matrix or vector is 0. */
@unmanaged
class Operation {
  /** The directories of tiles for A's real and imaginary parts. */
  real: usize;
  imag: usize;
  out: usize;
  x: usize;
  z: usize;
  alphaRe: f64;
  alphaIm: f64;
  betaRe: f64;
  betaIm: f64;
  gammaRe: f64;
  gammaIm: f64;
}

@inline
function queued(index: i32): Operation {
  return changetype<Operation>(QUEUE + index * offsetof<Operation>());
}

export function enqueue(
  index: i32,
  real: usize,
  imag: usize,
  out: usize,
  x: usize,
  z: usize,
  alphaRe: f64,
  alphaIm: f64,
  betaRe: f64,
  betaIm: f64,
  gammaRe: f64,
  gammaIm: f64,
): void {
  const op = queued(index);
  op.real = real, op.imag = imag, op.out = out, op.x = x, op.z = z;
  op.alphaRe = alphaRe, op.alphaIm = alphaIm, op.betaRe = betaRe, op.betaIm = betaIm;
  op.gammaRe = gammaRe, op.gammaIm = gammaIm;
}

export function planSweep(kind: i32, parts: i32, first: i32, depth: i32): void {
  const j = job();
  j.kind = kind, j.tasks = parts, j.first = first, j.depth = depth;
}

/** The operation with real scalars, on the vectors' parts that start `part` bytes in. */
function applyReal(
  op: Operation,
  tile: i32,
  part: usize,
  from: usize,
  to: usize,
  scratch: usize,
): void {
  const out = op.out + part, x = op.x + part, z = op.z ? op.z + part : 0;
  if (op.real) product(at(op.real, tile), out, x, z, op.alphaRe, op.betaRe, op.gammaRe, scratch);
  else if (z) combine(out + from, op.alphaRe, x + from, op.gammaRe, z + from, to - from);
  else if (op.x) scale(out + from, op.alphaRe, x + from, to - from);
  else clear(out + from, to - from);
}

/** out ← beta·(re + i·im) + alpha·x + gamma·z, without the first term if there is no matrix. */
export function blendComplex(op: Operation, re: usize, im: usize, from: usize, to: usize): void {
  const ar = f64x2.splat(op.alphaRe), ai = f64x2.splat(op.alphaIm), an = f64x2.neg(ai);
  const br = f64x2.splat(op.betaRe), bi = f64x2.splat(op.betaIm), bn = f64x2.neg(bi);
  const cr = f64x2.splat(op.gammaRe), ci = f64x2.splat(op.gammaIm), cn = f64x2.neg(ci);
  const out = op.out, x = op.x, z = op.z, length = job().length, hasProduct = op.real != 0;
  for (let i = from; i < to; i += 16) {
    let u = v128.load(x + i), v = v128.load(x + i + length);
    let s = fma(v, an, f64x2.mul(u, ar)), t = fma(u, ai, f64x2.mul(v, ar));
    if (hasProduct) {
      u = v128.load(re + i), v = v128.load(im + i);
      s = fma(v, bn, fma(u, br, s)), t = fma(u, bi, fma(v, br, t));
    }
    if (z) {
      u = v128.load(z + i), v = v128.load(z + i + length);
      s = fma(v, cn, fma(u, cr, s)), t = fma(u, ci, fma(v, cr, t));
    }
    v128.store(out + i, s), v128.store(out + i + length, t);
  }
}

function apply(op: Operation, tile: i32, thread: i32): void {
  const j = job(),
    length = j.length,
    from = tile * j.tileBytes,
    to = min(from + j.tileBytes, length);
  // Scratch is addressed by row like a vector, though it only exists for this tile.
  const saved: usize = SCRATCH + thread * SCRATCH_BYTES - from;
  if (!op.imag && op.alphaIm == 0 && op.betaIm == 0 && op.gammaIm == 0) {
    applyReal(op, tile, 0, from, to, saved);
    if (j.isComplex) applyReal(op, tile, length, from, to, saved);
    return;
  }
  const re = saved + 8 * TILE_ROWS, im = re + 8 * TILE_ROWS, x = op.x;
  if (op.real) {
    product(at(op.real, tile), re, x, 0, 0, 1, 0, saved);
    product(at(op.real, tile), im, x + length, 0, 0, 1, 0, saved);
  }
  if (op.imag) {
    product(at(op.imag, tile), re, x + length, re, 0, -1, 1, saved);
    product(at(op.imag, tile), im, x, im, 0, 1, 1, saved);
  }
  blendComplex(op, re, im, from, to);
}

export function sweepTask(part: i32, thread: i32): void {
  const j = job(), tiles = j.tiles, reach = j.reach, first = j.first, depth = j.depth;
  const cut = <i32> (<i64> tiles * part / j.tasks);
  if (j.kind == TRAPEZOIDS) {
    const end = <i32> (<i64> tiles * (part + 1) / j.tasks);
    for (let front = cut; front < end; front++) {
      for (let s = 0; s < depth && front - 2 * s * reach >= cut; s++) {
        apply(queued(first + s), front - s * reach, thread);
      }
    }
    return;
  }
  const span = (depth - 1) * reach;
  for (let front = 0; front < 2 * span; front++) {
    for (let s = front / (2 * reach) + 1; s < depth; s++) {
      apply(queued(first + s), (cut + front - s * reach + tiles) % tiles, thread);
    }
  }
}
