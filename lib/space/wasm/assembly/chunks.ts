// Jobs on a basis. The rows are cut into chunks, one to a task, each with its own partial sums, so
// that the result does not depend on who ran which.

import { INNER, TRANSFORM, TRANSFORM_ROWS, UPDATE_INNER, UPDATE_SCALE } from "../format";
import { inner, update } from "./basis";
import { job } from "./job";
import { at } from "./simd";
import { clear, combine, scale } from "./vector";

/** The bytes of each vector that are taken at once, so that a basis stays in the cache. */
const BAND: usize = 32768;

export function planBasis(
  kind: i32,
  tasks: i32,
  V: usize,
  p: i32,
  W: usize,
  q: i32,
  C: usize,
  results: usize,
  factor: f64,
): void {
  const j = job();
  j.kind = kind, j.tasks = tasks, j.results = results, j.factor = factor;
  j.V = V, j.p = p, j.W = W, j.q = q, j.C = C;
}

/** W ← V·C by way of scratch, which starts with a list of its own q vectors. */
function transform(start: usize, end: usize, thread: i32): void {
  const j = job(), q = j.q, band: usize = 8 * TRANSFORM_ROWS, pitch = band + 64;
  const list = j.results + thread * q * (pitch + 64), aside = list + 64 * q;
  for (let from = start; from < end; from += band) {
    const to = min(from + band, end);
    for (let k = 0; k < q; k++) store<usize>(list + 4 * k, aside + k * pitch - from);
    clear(aside, q * pitch);
    update(j.V, j.p, list, q, j.C, from, to);
    for (let k = 0; k < q; k++) scale(at(j.W, k) + from, 1, aside + k * pitch, to - from);
  }
}

export function basisTask(task: i32, thread: i32): void {
  const j = job(), kind = j.kind, lines = j.length / 64;
  const start = 64 * (lines * task / j.tasks), end = 64 * (lines * (task + 1) / j.tasks);
  if (kind == TRANSFORM) return transform(start, end, thread);
  const size = 8 * j.p * j.q,
    G = j.results + task * size,
    sums = kind == INNER || kind == UPDATE_INNER;
  const band = j.q > 2 ? BAND / 8 : BAND;
  if (sums) clear(G, size);
  for (let from = start; from < end; from += band) {
    const to = min(from + band, end);
    if (kind != INNER) update(j.V, j.p, j.W, j.q, j.C, from, to);
    if (sums) inner(j.V, j.p, j.W, j.q, G, from, to);
    if (kind != UPDATE_SCALE) continue;
    for (let k = 0; k < j.q; k++) scale(at(j.W, k) + from, j.factor, at(j.W, k) + from, to - from);
  }
}

/** Adds the partial sums, in a fixed order, into the first. */
export function reduce(): void {
  const j = job(), size = 8 * j.p * j.q, G = j.results;
  for (let task = 1; task < j.tasks; task++) combine(G, 1, G, 1, G + task * size, size);
}
