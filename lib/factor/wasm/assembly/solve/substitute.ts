// Forward and back substitution. A panel's part of the solution stays in four registers while its
// rows stream by, upwards in memory on the way forward and downwards on the way back. The number
// of vectors, h, is a constant wherever these functions are inlined.

import { fma, splat, total } from "../../../../space/wasm/assembly/simd";
import { L } from "../../format";
import { Pair, Panel } from "./link";
import { blockAt, triangleBytes } from "../numeric/panels";
import { Piece } from "../records";
import {
  conj, entry, flip, fms, get, highs, isComplex, lows, put, scaled, times, turn, zero,
} from "../scalar";

/** v − T·u, for a block T of a triangle. */
@inline
function minus<T>(v: v128, block: usize, u: v128): v128 {
  if (isComplex<T>()) return fms(turn(u), splat(block + 8), fms(u, splat(block), v));
  return fms(v128.load(block, 16), highs(u, u), fms(v128.load(block), lows(u, u), v));
}

/** v − Tᴴ·u. */
@inline
function minusAdjoint<T>(v: v128, block: usize, u: v128): v128 {
  if (isComplex<T>()) return fma(turn(u), splat(block + 8), fms(u, splat(block), v));
  const p = f64x2.mul(v128.load(block), u), q = f64x2.mul(v128.load(block, 16), u);
  return f64x2.sub(v, f64x2.add(lows(p, q), highs(p, q)));
}

/** Substitutes within the a-th vector, if it has two real lanes. */
@inline
function within<T>(v: v128, triangle: usize, h: i32, a: i32, isForward: bool): v128 {
  if (isComplex<T>()) return v;
  const other = isForward ? lows(zero(), v) : highs(v, zero());
  return fms(splat(triangle + blockAt<T>(h, 0) + 8 * a), other, v);
}

@inline
function forwardPanel<T>(panel: Panel, h: i32): void {
  const x = panel.x, p = panel.triangle, end = panel.end;
  let v0 = within<T>(v128.load(x), p, h, 0, true), v1 = v0, v2 = v0, v3 = v0;
  v128.store(x, v0);
  if (h > 1) {
    v1 = within<T>(minus<T>(v128.load(x, 16), p + blockAt<T>(1, 0), v0), p, h, 1, true);
    v128.store(x, v1, 16);
  }
  if (h > 2) {
    v2 = minus<T>(v128.load(x, 32), p + blockAt<T>(2, 0), v0);
    v2 = within<T>(minus<T>(v2, p + blockAt<T>(2, 1), v1), p, h, 2, true);
    v128.store(x, v2, 32);
  }
  if (h > 3) {
    v3 = minus<T>(minus<T>(v128.load(x, 48), p + blockAt<T>(3, 0), v0), p + blockAt<T>(3, 1), v1);
    v3 = within<T>(minus<T>(v3, p + blockAt<T>(3, 2), v2), p, h, 3, true);
    v128.store(x, v3, 48);
  }
  // For complex entries, `sum` and `cross` hold the four real products.
  const w0 = flip(v0), w1 = flip(v1), w2 = flip(v2), w3 = flip(v3);
  for (let row = p + triangleBytes<T>(h); row < end; row += 4 + 16 * h) {
    let a = v128.load(row, 4), sum = f64x2.mul(a, v0), cross = f64x2.mul(a, w0);
    if (h > 1) a = v128.load(row, 20), sum = fma(a, v1, sum), cross = fma(a, w1, cross);
    if (h > 2) a = v128.load(row, 36), sum = fma(a, v2, sum), cross = fma(a, w2, cross);
    if (h > 3) a = v128.load(row, 52), sum = fma(a, v3, sum), cross = fma(a, w3, cross);
    const target = load<usize>(row);
    if (isComplex<T>()) {
      const rest = f64x2.sub(v128.load(target), lows(sum, cross));
      v128.store(target, f64x2.add(rest, conj<T>(highs(sum, cross))));
    } else store<f64>(target, load<f64>(target) - total(sum));
  }
}

/** v − conj(a)·y, given y as `re` = (yᵣ, −yᵣ) and `im` = (yᵢ, yᵢ), or a real y as `re`. */
@inline
function minusRow<T>(v: v128, a: v128, re: v128, im: v128): v128 {
  return isComplex<T>() ? f64x2.sub(v, fma(flip(a), im, f64x2.mul(a, re))) : fms(a, re, v);
}

@inline
function backwardPanel<T>(panel: Panel, h: i32): void {
  const x = panel.x, p = panel.triangle, rows = p + triangleBytes<T>(h);
  let v0 = v128.load(x), v1 = v0, v2 = v0, v3 = v0;
  if (h > 1) v1 = v128.load(x, 16);
  if (h > 2) v2 = v128.load(x, 32);
  if (h > 3) v3 = v128.load(x, 48);
  for (let row = panel.end; row > rows;) {
    row -= 4 + 16 * h;
    const source = load<usize>(row), re = conj<T>(splat(source));
    const im = isComplex<T>() ? splat(source + 8) : re;
    v0 = minusRow<T>(v0, v128.load(row, 4), re, im);
    if (h > 1) v1 = minusRow<T>(v1, v128.load(row, 20), re, im);
    if (h > 2) v2 = minusRow<T>(v2, v128.load(row, 36), re, im);
    if (h > 3) v3 = minusRow<T>(v3, v128.load(row, 52), re, im);
  }
  if (h > 3) {
    v128.store(x, v3 = within<T>(v3, p, h, 3, false), 48);
    v2 = minusAdjoint<T>(v2, p + blockAt<T>(3, 2), v3);
    v1 = minusAdjoint<T>(v1, p + blockAt<T>(3, 1), v3);
    v0 = minusAdjoint<T>(v0, p + blockAt<T>(3, 0), v3);
  }
  if (h > 2) {
    v128.store(x, v2 = within<T>(v2, p, h, 2, false), 32);
    v1 = minusAdjoint<T>(v1, p + blockAt<T>(2, 1), v2);
    v0 = minusAdjoint<T>(v0, p + blockAt<T>(2, 0), v2);
  }
  if (h > 1) {
    v128.store(x, v1 = within<T>(v1, p, h, 1, false), 16);
    v0 = minusAdjoint<T>(v0, p + blockAt<T>(1, 0), v1);
  }
  v128.store(x, within<T>(v0, p, h, 0, false));
}

/** x ← D⁻¹x, or D⁻ᴴx if the forward pass was with W. */
function divide<T>(t: Piece, side: i32): void {
  const x = t.x, diagonal = t.diagonal, end = entry<T>(0, <i32> t.slots);
  for (let p: usize = 0; p < end; p += 16) {
    const d = v128.load(diagonal + p);
    v128.store(x + p, times<T>(v128.load(x + p), side == L ? d : conj<T>(d)));
  }
  for (let p = t.pairList, left = <i32> t.pairs; left > 0; left--, p += offsetof<Pair>()) {
    const pair = changetype<Pair>(p), u = get<T>(pair.x), v = get<T>(pair.y);
    put<T>(pair.x, f64x2.add(scaled(u, pair.first), times<T>(v, conj<T>(pair.coupling))));
    put<T>(pair.y, f64x2.add(scaled(v, pair.second), times<T>(u, pair.coupling)));
  }
}

/** A piece's part of x ← D⁻¹L⁻¹x, or of D⁻ᴴW⁻¹x. Its children have had their turn. */
export function forward<T>(t: Piece, side: i32): void {
  for (let p = side == L ? t.linksL : t.linksW, left = t.links; left > 0; left--, p += 8) {
    const own = load<usize>(p, 4);
    put<T>(own, f64x2.add(get<T>(own), get<T>(load<usize>(p))));
  }
  const list = side == L ? t.panelsL : t.panelsW, end = list + <usize> t.panels * offsetof<Panel>();
  for (let p = list; p < end; p += offsetof<Panel>()) {
    const panel = changetype<Panel>(p), h = panel.vectors;
    if (h == 4) forwardPanel<T>(panel, 4);
    else if (h == 1) forwardPanel<T>(panel, 1);
    else if (h == 2) forwardPanel<T>(panel, 2);
    else forwardPanel<T>(panel, 3);
  }
  divide<T>(t, side);
}

/** A piece's part of x ← L⁻ᴴx or W⁻ᴴx. Its parent has had its turn. */
export function backward<T>(t: Piece, side: i32): void {
  const list = side == L ? t.panelsL : t.panelsW;
  for (let p = list + <usize> t.panels * offsetof<Panel>(); p > list;) {
    const panel = changetype<Panel>(p -= offsetof<Panel>()), h = panel.vectors;
    if (h == 4) backwardPanel<T>(panel, 4);
    else if (h == 1) backwardPanel<T>(panel, 1);
    else if (h == 2) backwardPanel<T>(panel, 2);
    else backwardPanel<T>(panel, 3);
  }
  for (let p = side == L ? t.linksL : t.linksW, left = t.links; left > 0; left--, p += 8) {
    store<T>(load<usize>(p), load<T>(load<usize>(p, 4)));
  }
}
