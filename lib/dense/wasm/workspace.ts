/** WebAssembly memory for dense work, and the way of matrices into it and out again. */

import { InputError, reject } from "../../errors.ts";
import type { Steps } from "../../steps.ts";
import { columnCount, copyPlane, type Dense, type Plane, rowCount, zeros } from "../matrix.ts";
import { BINARY } from "./binary.ts";
import type { Kernels, Matrix } from "./kernels.ts";

export type { Matrix };

/** Milliseconds of work between two pauses. */
const STINT = 20;
/** Memory never shrinks, so a workspace of more bytes is kept for the next call only weakly. */
const MOST_KEPT = 2 ** 25;

const host = {
  outOfMemory(): never {
    throw new InputError("a dense matrix is too large: its work space must fit in 4 GB of memory");
  },
  stalled(): never {
    throw new Error("a dense eigenvalue iteration did not converge");
  },
};

let compiled: WebAssembly.Module | undefined, spare: { deref(): Workspace | undefined } | undefined;

function instantiate(): Kernels {
  compiled ??= new WebAssembly.Module(
    // Older versions of Deno lack the fast way.
    Uint8Array.fromBase64?.(BINARY) ?? Uint8Array.from(atob(BINARY), (c) => c.charCodeAt(0)),
  );
  return new WebAssembly.Instance(compiled, { host }).exports as unknown as Kernels;
}

/** One computation's own instance of the kernels, so that others may run while it pauses. */
export class Workspace {
  readonly kernels: Kernels = instantiate();
  readonly #bottom = this.kernels.mark();
  #doubles: Float64Array = new Float64Array(0);
  #words: Uint32Array = new Uint32Array(0);
  #paused = 0;

  static open(): Workspace {
    const workspace = spare?.deref() ?? new Workspace();
    spare = undefined;
    workspace.#paused = performance.now();
    return workspace;
  }

  /** Gives up its matrices. One that is never closed is simply collected. */
  close(): void {
    this.kernels.release(this.#bottom);
    spare = this.kernels.memory.buffer.byteLength > MOST_KEPT
      ? new WeakRef(this)
      : { deref: () => this };
  }

  /** Pauses if it is time to. */
  *pause(): Steps {
    if (performance.now() - this.#paused < STINT) return;
    yield 0;
    this.#paused = performance.now();
  }

  /** A copy of A, made complex on request. */
  load(A: Dense, isComplex = false): Matrix {
    const M = this.kernels.zeros(rowCount(A), columnCount(A), isComplex || A.im !== null);
    copyPlane(this.#plane(M, 0), A.re);
    if (A.im) copyPlane(this.#plane(M, 1), A.im);
    return M;
  }

  /** The same for an A that must be square and finite. */
  loadSquare(A: Dense, isComplex = false): Matrix {
    if (rowCount(A) !== columnCount(A)) reject("the shape of a dense matrix", "square", A.re.shape);
    const M = this.load(A, isComplex), max = this.kernels.largest(M);
    if (!Number.isFinite(max)) reject("every entry of a dense matrix", "finite", max);
    return M;
  }

  /** target ← M. Both are real, or both complex. */
  store(target: Dense, M: Matrix): Dense {
    copyPlane(target.re, this.#plane(M, 0));
    if (target.im) copyPlane(target.im, this.#plane(M, 1));
    return target;
  }

  read(M: Matrix): Dense {
    return this.store(zeros(this.rows(M), this.#field(M, 1), this.isComplex(M)), M);
  }

  /** The real parts of column j, in place: good only until the next kernel runs. */
  column(M: Matrix, j = 0): Float64Array {
    const { data, offset, stride } = this.#plane(M, 0), start = offset + j * stride[1];
    return data.subarray(start, start + this.rows(M));
  }

  rows(M: Matrix): number {
    return this.#field(M, 0);
  }

  isComplex(M: Matrix): boolean {
    return this.#field(M, 4) !== 0;
  }

  #plane(M: Matrix, part: 0 | 1): Plane {
    const offset = (this.#field(M, 2) + part * this.#field(M, 4)) / 8;
    const shape = [this.#field(M, 0), this.#field(M, 1)];
    return { data: this.#doubles, offset, shape, stride: [1, this.#field(M, 3) / 8] };
  }

  /** Field i of the class in assembly/algebra/matrix.ts. */
  #field(M: Matrix, i: number): number {
    // Growth empties the views of the old memory.
    if (this.#words.length === 0) {
      this.#words = new Uint32Array(this.kernels.memory.buffer);
      this.#doubles = new Float64Array(this.kernels.memory.buffer);
    }
    return this.#words[(M >>> 2) + i];
  }
}

/** Runs `work` in a workspace. */
export function inWorkspace<T>(work: (workspace: Workspace) => T): T {
  const workspace = Workspace.open(), result = work(workspace);
  workspace.close();
  return result;
}
