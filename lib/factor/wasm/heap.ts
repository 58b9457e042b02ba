/** The memory of one factorization, in which blocks come and go, and the threads that serve it. */

import { Arena, LIMIT } from "../../space/wasm/arena.ts";
import { Team } from "../../space/wasm/team.ts";
import * as PROGRAM from "./binary.ts";
import { TASKS } from "./format.ts";

/** The functions of assembly/index.ts. An address comes back as a signed integer. */
type Kernels = Record<
  | "addTo"
  | "costOf"
  | "countEntries"
  | "drawFill"
  | "equilibrate"
  | "findColumns"
  | "findSupernodes"
  | "fromSlots"
  | "largestOf"
  | "link"
  | "listLabels"
  | "listPanels"
  | "norm"
  | "orderFronts"
  | "plan"
  | "randomize"
  | "run"
  | "setFronts"
  | "setMatrix"
  | "setPivoting"
  | "setScratch"
  | "setSide"
  | "setSolution"
  | "setStack"
  | "setStore"
  | "setTree"
  | "sortEntries"
  | "stackTop"
  | "storeTop"
  | "subtractProduct"
  | "sumOf"
  | "toSlots"
  | "zero",
  (...args: (number | boolean)[]) => number
>;

/** A range of addresses. */
export interface Block {
  from: number;
  to: number;
}

export class OutOfRoom extends Error {}

/** Blocks start and end with a line of the cache, so that no two threads share one. */
const LINE = 64;
const roundUp = (bytes: number): number => LINE * Math.ceil(bytes / LINE);

export class Heap {
  readonly arena: Arena<Kernels>;
  readonly kernels: Kernels;
  readonly team: Team<Kernels>;
  /** The most bytes that have been in use, with the gaps between them. */
  peak = 0;
  readonly #start: number;
  readonly #limit: number;
  /** In ascending order; none touches another or the top. */
  readonly #gaps: Block[] = [];
  #isClosed = false;

  constructor(expected: number, limit: number, threads?: number) {
    this.arena = Arena.open<Kernels>(Math.min(expected, LIMIT / 2), PROGRAM);
    this.kernels = this.arena.kernels;
    this.team = new Team(this.arena, threads);
    this.#start = this.arena.top;
    this.#limit = Math.min(this.#start + limit, LIMIT);
  }

  /** The first gap that fits, with unspecified contents. */
  take(wanted: number): Block {
    const bytes = roundUp(wanted), at = this.#gaps.findIndex((gap) => gap.to - gap.from >= bytes);
    if (at >= 0) {
      const gap = this.#gaps[at], from = gap.from;
      if ((gap.from += bytes) === gap.to) this.#gaps.splice(at, 1);
      return { from, to: from + bytes };
    }
    if (this.arena.top + bytes > this.#limit) throw new OutOfRoom();
    const from = this.arena.allocate(bytes);
    this.peak = Math.max(this.peak, from + bytes - this.#start);
    return { from, to: from + bytes };
  }

  zeros(bytes: number): Block {
    const block = this.take(bytes);
    this.kernels.zero(block.from, block.to);
    return block;
  }

  copyOf(list: Int32Array | Float64Array): Block {
    const block = this.take(list.byteLength);
    this.arena[list instanceof Int32Array ? "i32" : "f64"].set(
      list,
      block.from / list.BYTES_PER_ELEMENT,
    );
    return block;
  }

  /** A copy of so many integers from an address. */
  integers(address: number, length: number): Int32Array {
    return this.arena.i32.slice(address / 4, address / 4 + length);
  }

  free({ from, to }: Block): void {
    if (from === to) return;
    const gaps = this.#gaps;
    let at = gaps.findLastIndex((gap) => gap.from < from) + 1;
    if (gaps[at]?.from === to) to = gaps.splice(at, 1)[0].to;
    if (gaps[at - 1]?.to === from) from = gaps.splice(--at, 1)[0].from;
    if (to === this.arena.top) this.arena.top = from;
    else gaps.splice(at, 0, { from, to });
  }

  /** Frees all of a block but the lines that `kept` touches, and returns those. */
  trim(block: Block, kept: Block): Block {
    const from = kept.from - kept.from % LINE, to = roundUp(kept.to);
    this.free({ from: block.from, to: from });
    this.free({ from: to, to: block.to });
    return { from, to };
  }

  /** Describes a job on some pieces, or on the parts of one. See assembly/job.ts. */
  plan(kind: number, pieces: number[], tasks: number, a: number, b = 0, scratch = 0): void {
    this.arena.i32.set(pieces, TASKS / 4);
    this.kernels.plan(kind, tasks, a, b, scratch);
  }

  run(threads: number): void {
    this.arena.busy = true;
    this.team.run(threads);
    this.arena.busy = false;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.team.close();
    this.arena.close();
  }
}

/** Does something brief in a heap of about so many bytes. */
export function withHeap<T>(bytes: number, use: (heap: Heap) => T): T {
  const heap = new Heap(bytes, LIMIT, 1);
  try {
    return use(heap);
  } finally {
    heap.close();
  }
}
