// The module's exports; ../heap.ts gives their types. Each works in the field of the matrix.

import { linkPanels } from "./solve/link";
import * as matrix from "./matrix";
import { Piece, system } from "./records";
import { clear } from "./scalar";

export { help, plan, run } from "./job";
export { listPanels, setSide, setSolution } from "./solve/link";
export { setScratch } from "./lists";
export { addTo, largestOf, randomize } from "./matrix";
export * from "./setup";
export { findColumns, sumOf } from "./symbolic/columns";
export * from "./symbolic/entries";
export * from "./symbolic/forecast";
export * from "./symbolic/supernodes";
export { drawFill, listLabels, orderFronts } from "./symbolic/tree";

export function zero(from: usize, to: usize): void {
  clear(from, to);
}

export function link(t: Piece, side: i32, slots: usize): void {
  if (system().isComplex) linkPanels<v128>(t, side, slots);
  else linkPanels<f64>(t, side, slots);
}

export function equilibrate(floors: usize, scratch: usize): void {
  if (system().isComplex) matrix.equilibrate<v128>(floors, scratch);
  else matrix.equilibrate<f64>(floors, scratch);
}

export function norm(scratch: usize): f64 {
  return system().isComplex ? matrix.norm<v128>(scratch) : matrix.norm<f64>(scratch);
}

export function subtractProduct(r: usize, x: usize, isAdjoint: bool): void {
  if (system().isComplex) matrix.subtractProduct<v128>(r, x, isAdjoint);
  else matrix.subtractProduct<f64>(r, x, isAdjoint);
}

export function toSlots(vector: usize, slots: usize, scale: usize): void {
  if (system().isComplex) matrix.toSlots<v128>(vector, slots, scale);
  else matrix.toSlots<f64>(vector, slots, scale);
}

export function fromSlots(vector: usize, slots: usize, scale: usize): void {
  if (system().isComplex) matrix.fromSlots<v128>(vector, slots, scale);
  else matrix.fromSlots<f64>(vector, slots, scale);
}
