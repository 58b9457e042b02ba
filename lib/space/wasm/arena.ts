/** The WebAssembly memory of one space: how it is got, handed out and given back. */

import { InputError } from "../../errors.ts";
import * as KERNELS from "./binary.ts";
import { RESERVED } from "./format.ts";
import { fixedMemory, growingMemory, PAGE, type Program } from "./memory.ts";

/** The functions of assembly/index.ts. */
export type Kernels = Record<
  | "configure"
  | "enqueue"
  | "normals"
  | "planBasis"
  | "planSweep"
  | "reduce"
  | "run"
  | "scale"
  | "seed"
  | "squares",
  (...args: number[]) => number
>;

/** The last page stays unused, so that no address just past a vector wraps round to 0. */
export const LIMIT = 2 ** 32 - PAGE;
/** Memory up to this size can grow, and is kept for the next space when it is closed. */
const SMALL = 2 ** 23;
const MOST_SPARES = 4;
/** How long larger memory is kept, in milliseconds. */
const LINGER = 1000;
/** The bytes taken between two collections of garbage. */
export const COLLECTION_BYTES = 2 ** 26;
/**
 * V8 does not count shared memory when it decides whether to collect garbage, but it does collect
 * before it gives up on an allocation. So asking for this impossible size frees dropped memory.
 */
export const IMPOSSIBLE_BYTES = 2 ** 52;

const smallSpares: Arena<unknown>[] = [];
let largeSpare: Arena<unknown> | undefined;
let uncollected = 0;
const timer = new Int32Array(new SharedArrayBuffer(4));

function collectGarbage(): void {
  uncollected = 0;
  try {
    new ArrayBuffer(IMPOSSIBLE_BYTES);
  } catch { /* as intended */ }
}

function dropLargeSpare(outcome: string): void {
  if (outcome !== "timed-out") return;
  largeSpare = undefined;
  collectGarbage();
}

/** Refuses a problem that needs more than WebAssembly can address. */
export function requireRoom(bytes: number): void {
  if (bytes <= LIMIT) return;
  throw new InputError(
    `this problem needs ${(Math.ceil(bytes / 2 ** 30 * 100) / 100).toFixed(2)} GiB for its ` +
      "matrix and vectors, but WebAssembly's limit is 4 GiB: reduce maxDim or nev",
  );
}

/** Memory that is handed out from the bottom up, with the kernels that work on it. */
export class Arena<K = Kernels> {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly kernels: K;
  /** Views of the whole memory, replaced when it grows. */
  f64!: Float64Array;
  i32!: Int32Array;
  /** The first address not handed out. */
  top: number = RESERVED;
  /** The most that has been expected or handed out: no more pages can have been touched. */
  bytes: number;
  /** Names what lies at the bottom, and stays there when the arena is closed. */
  label: string | null = null;
  /** True while a job runs, and for ever if an interrupt cuts one short. */
  busy = false;

  private constructor(bytes: number, readonly program: Program) {
    const { module, memory } = bytes > SMALL && fixedMemory(program) ||
      growingMemory(program, RESERVED + bytes);
    this.module = module;
    this.memory = memory;
    this.bytes = RESERVED + bytes;
    const { exports } = new WebAssembly.Instance(this.module, { env: { memory: this.memory } });
    this.kernels = exports as K;
    this.#view();
  }

  /** An empty arena with unspecified contents, expected to need about `bytes`. */
  static open<K = Kernels>(bytes: number, program: Program = KERNELS): Arena<K> {
    let spare;
    // One with a label is taken only if no more are kept, the oldest first.
    const isCrowded = smallSpares.length === MOST_SPARES;
    const at = smallSpares.findIndex((one) => one.program === program && (isCrowded || !one.label));
    if (largeSpare?.program === program && bytes > largeSpare.bytes / 8) {
      [spare, largeSpare] = [largeSpare, undefined];
    } else if (bytes <= SMALL && at >= 0) [spare] = smallSpares.splice(at, 1);
    if (spare) return Object.assign(spare, { label: null }) as Arena<K>;
    if (uncollected > COLLECTION_BYTES) collectGarbage();
    uncollected += RESERVED + bytes;
    return new Arena<K>(bytes, program);
  }

  /** The closed arena with this label, if it is still kept and suits `bytes`. */
  static reopen(label: string, bytes: number): Arena | undefined {
    const at = bytes <= SMALL ? smallSpares.findIndex((arena) => arena.label === label) : -1;
    if (at >= 0) return smallSpares.splice(at, 1)[0] as Arena;
    const spare = largeSpare;
    if (spare?.label !== label) return undefined;
    largeSpare = undefined;
    return spare as Arena;
  }

  #view(): void {
    this.f64 = new Float64Array(this.memory.buffer);
    this.i32 = new Int32Array(this.memory.buffer);
  }

  /** The address of `bytes` more bytes, at the start of a cache line. */
  allocate(bytes: number): number {
    const address = this.top, top = address + 64 * Math.ceil(bytes / 64);
    requireRoom(top);
    if (top > this.f64.byteLength) {
      // Pages cost nothing until they are touched, and growing is slow.
      this.memory.grow(Math.ceil((Math.min(1.25 * top, LIMIT) - this.f64.byteLength) / PAGE));
      this.#view();
    }
    uncollected += Math.max(top - this.bytes, 0);
    this.bytes = Math.max(top, this.bytes);
    this.top = top;
    return address;
  }

  /** Keeps the memory for the next space, for which fresh pages would be slow, but not for long. */
  close(): void {
    this.top = RESERVED;
    if (this.bytes <= RESERVED + SMALL) {
      if (!this.busy && smallSpares.push(this) > MOST_SPARES) smallSpares.shift();
      return;
    }
    if (!this.busy) largeSpare = this;
    // This is the one kind of timer that neither keeps a script alive nor is a leak in a test.
    Atomics.notify(timer, 0);
    (Atomics.waitAsync(timer, 0, 0, LINGER).value as Promise<string>).then(dropLargeSpare);
  }
}
