/**
 * How a solver's process is spoken to. It gets a `Job` as its argument and prints a `Reply`. The
 * matrix is in the job's folder, as the raw arrays indptr, indices, data and imag. It leaves the
 * eigenvectors there, row by row, as the raw arrays re and im.
 */

import type { Complex } from "../../mod.ts";

export interface Job {
  folder: string;
  /** Seconds after which to give up. */
  cap?: number;
  /** For `eigs`, its options; for a peer, `nev` and `tol`. */
  options: object;
  /** Which peer. */
  solver?: string;
  /** For `eigs`: how many times to solve. */
  solves?: number;
}

export interface Reply {
  /** One of ours, `"done"` for a peer that claims success, `"capped"`, or why a peer failed. */
  status: string;
  values: Complex[];
  /** From compressed rows in memory to eigenvectors in memory. */
  seconds: number;
  /** Products with A, or solves with its factors. */
  products: number;
  /** Peak resident bytes of all its processes. */
  peak: number;
  /** For `eigs`: resident bytes before the matrix was loaded, and after each solve. */
  resident?: number[];
  /** For `eigs`: whether a dense decomposition gave the answer. */
  dense?: boolean;
}

export function writeArray(path: string, array: Int32Array | Float64Array | null): void {
  if (!array) return;
  Deno.writeFileSync(path, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
}

/** The bytes of an array, or undefined if there is none. */
export function readArray(path: string): ArrayBuffer | undefined {
  try {
    return Deno.readFileSync(path).buffer;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}
