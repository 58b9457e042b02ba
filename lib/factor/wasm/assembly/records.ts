// The records that describe a factorization. A row or a column is known by its label, which is its
// index in the user's matrix.

import { SYSTEM } from "../format";
import { entry } from "./scalar";

/** The matrix and its assembly tree, as the addresses of arrays. */
@unmanaged
export class System {
  n: i32;
  isComplex: bool;
  isHermitian: bool;
  /** False if only the inertia is wanted. */
  keepsFactors: bool;
  /** The largest multiplier that a pivot may cause. */
  maxMultiplier: f64;

  // The entries, of one triangle if it is Hermitian, and the powers of two that equilibrate them.
  entries: i32;
  entryRows: usize;
  entryColumns: usize;
  values: usize;
  rowScale: usize;
  columnScale: usize;

  // By front: see Tree. `contributions` has the address of what each one leaves to its parent.
  entryStart: usize;
  labelStart: usize;
  labels: usize;
  pivots: usize;
  firstChild: usize;
  nextSibling: usize;
  contributions: usize;

  // D⁻¹ by the label of the pivot's row: its diagonal, and for the first row of a pivot of order
  // two the label of the second (otherwise −1) and the entry that joins them.
  inverse: usize;
  partner: usize;
  coupling: usize;
}

@inline
export function system(): System {
  return changetype<System>(SYSTEM);
}

/** The Schur complement that a front leaves. Its delayed pivots come first. */
@unmanaged
export class Contribution {
  size: i32;
  delayed: i32;

  /** The labels of the rows, and then those of the columns. */
  @inline get labels(): usize {
    return changetype<usize>(this) + 16;
  }
  @inline get growth(): usize {
    return this.labels + <usize> this.size * 8;
  }
  /** By columns; of a Hermitian matrix, only from the diagonal down. */
  @inline get values(): usize {
    return this.labels + <usize> this.size * 16;
  }
}

/** Consecutive fronts that one thread eliminates at a time, and the front that it has in hand. */
@unmanaged
export class Piece {
  // In the order of format.ts.
  state: f64;
  need: f64;
  flops: f64;
  entries: f64;
  panels: f64;
  slots: f64;
  pairs: f64;
  negative: f64;
  nulls: f64;
  largest: f64;
  growth: f64;

  front: i32;
  endFront: i32;
  /** Contributions lie from `base` to `top`, and the front above them. */
  base: usize;
  top: usize;
  ceiling: usize;
  /** Where the next panel goes on each side, and where the room for them ends. */
  storeL: usize;
  storeW: usize;
  endL: usize;
  endW: usize;

  // The front F has whole tiles, with dead rows and columns at the start. Those from `k` up to
  // `summed` are fully summed: they may yet be pivots.
  isOpen: bool;
  order: i32;
  k: i32;
  summed: i32;
  F: usize;
  columnBytes: usize;
  rowLabels: usize;
  columnLabels: usize;
  /** By row, the sum so far of |L||D||Lᴴ|. */
  rowGrowth: usize;
  /** The next column to try, and how many in a row have failed. */
  candidate: i32;
  failures: i32;

  // F is yet to be updated by −X·Yᴴ, from the last `pending` pivots. Both are stored by tiles of
  // rows, in each of which a column takes 32 bytes.
  pending: i32;
  X: usize;
  Y: usize;
  tileBytes: usize;
  /** Two updated columns, or a column and a row. */
  first: usize;
  second: usize;

  // For solves, on each side: the list of its panels, and the links to its children's ghosts.
  panelsL: usize;
  panelsW: usize;
  linksL: usize;
  linksW: usize;
  links: i32;
  /** Its slots in the solution, D⁻¹ for each, and the pivots of order two. */
  x: usize;
  diagonal: usize;
  pairList: usize;

  @inline at<T>(i: i32, j: i32): usize {
    return entry<T>(this.F + <usize> j * this.columnBytes, i);
  }

  /** The address of row i of X or Y. */
  @inline row<T>(packed: usize, i: i32): usize {
    const offset = <usize> i * sizeof<T>();
    return packed + (offset >> 5) * this.tileBytes + (offset & 31);
  }

  /** The first row of the tile that holds row i. */
  @inline tileOf<T>(i: i32): i32 {
    return i & -tileRows<T>();
  }
}

@inline
export function tileRows<T>(): i32 {
  return <i32> (32 / sizeof<T>());
}
