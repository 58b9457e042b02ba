/**
 * How a solver's process is spoken to. It gets a `Job` as its argument, prints the line "started" as
 * its clock starts and "stopped" as it stops, and then a `Reply`. The matrices are in the job's
 * folder, as the raw arrays A.indptr, A.indices, A.data and A.imag, and the same for B if there is
 * one. It leaves the eigenvectors there, one after another, as the raw arrays re and im.
 */

import type { Complex, Csr } from "../../mod.ts";

/** How A reaches `eigs` if not as compressed rows. */
export type Form = "function" | "rows";

export interface Job {
  folder: string;
  /** The options of `eigs`. A peer reads `nev`, `tol`, `target` and `hermitian` from them. */
  options: Record<string, unknown>;
  /** For a peer, the expression in Python to time. Without one it describes itself. */
  call?: string;
  /** For `eigs`: the URL of its module, A's form, and how many times to solve. */
  module?: string;
  as?: Form;
  solves?: number;
}

export interface Reply {
  /** One of ours, `"done"` for a peer that claims success, `"capped"`, or why it failed. */
  status: string;
  values: Complex[];
  /** From the matrix in memory to eigenvectors in memory. */
  seconds: number;
  /** Peak resident bytes of all its processes, or 0 if that is not known. */
  peak: number;
  /** The rest is from `eigs` only. `way` is its last transform, or "dense". */
  way?: string;
  products?: number;
  solves?: number;
  /** Resident bytes before the matrix was loaded, and after each solve. */
  resident?: number[];
}

/** Vectors of one length, end to end. */
export interface Columns {
  re: Float64Array;
  im: Float64Array | null;
}

export function writeArray(path: string, array: Int32Array | Float64Array | null): void {
  if (!array) return;
  Deno.writeFileSync(path, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
}

/** The bytes of an array, or undefined if there is none. */
function readBytes(path: string): ArrayBuffer | undefined {
  try {
    return Deno.readFileSync(path).buffer;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

const PARTS = ["indptr", "indices", "data", "imag"] as const;

export function writeCsr(path: string, A: Csr): void {
  for (const part of PARTS) writeArray(`${path}.${part}`, A[part]);
}

export function readCsr(path: string): Csr | undefined {
  const [indptr, indices, data, imag] = PARTS.map((part) => readBytes(`${path}.${part}`));
  return indptr && {
    n: indptr.byteLength / 4 - 1,
    indptr: new Int32Array(indptr),
    indices: new Int32Array(indices!),
    data: new Float64Array(data!),
    imag: imag ? new Float64Array(imag) : null,
  };
}

/** Removes what it reads, so that one solver's vectors are never taken for another's. */
export function takeColumns(folder: string): Columns | null {
  const [re, im] = ["re", "im"].map((part) => {
    const bytes = readBytes(`${folder}/${part}`);
    if (bytes) Deno.removeSync(`${folder}/${part}`);
    return bytes ? new Float64Array(bytes) : null;
  });
  return re && { re, im };
}

/** A process's peak resident bytes, or 0 off Linux. Its maxRSS would include its parent's peak. */
export function peakOf(pid: number): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]) * 1024;
  } catch {
    return 0;
  }
}
