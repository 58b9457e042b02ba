// How the TypeScript fills in the records.

import { L } from "../format";
import { Piece, system } from "./records";

export function setMatrix(
  n: i32, isComplex: bool, isHermitian: bool, entries: i32,
  entryRows: usize, entryColumns: usize, values: usize, rowScale: usize, columnScale: usize,
): void {
  const s = system();
  s.n = n, s.isComplex = isComplex, s.isHermitian = isHermitian, s.entries = entries;
  s.entryRows = entryRows, s.entryColumns = entryColumns, s.values = values;
  s.rowScale = rowScale, s.columnScale = columnScale;
}

export function setTree(
  entryStart: usize, labelStart: usize, labels: usize, pivots: usize,
  firstChild: usize, nextSibling: usize, contributions: usize,
): void {
  const s = system();
  s.entryStart = entryStart, s.labelStart = labelStart, s.labels = labels, s.pivots = pivots;
  s.firstChild = firstChild, s.nextSibling = nextSibling, s.contributions = contributions;
}

export function setPivoting(
  maxMultiplier: f64, keepsFactors: bool, inverse: usize, partner: usize, coupling: usize,
): void {
  const s = system();
  s.maxMultiplier = maxMultiplier, s.keepsFactors = keepsFactors;
  s.inverse = inverse, s.partner = partner, s.coupling = coupling;
}

/** Starts a piece, whose record is zero. */
export function setFronts(t: Piece, from: i32, to: i32): void {
  t.front = from, t.endFront = to;
}

export function setStack(t: Piece, from: usize, to: usize): void {
  t.base = t.top = from, t.ceiling = to;
}

export function stackTop(t: Piece): usize {
  return t.top;
}

export function setStore(t: Piece, side: i32, from: usize, to: usize): void {
  if (side == L) t.storeL = from, t.endL = to;
  else t.storeW = from, t.endW = to;
}

export function storeTop(t: Piece, side: i32): usize {
  return side == L ? t.storeL : t.storeW;
}
