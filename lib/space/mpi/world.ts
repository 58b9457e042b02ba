/** The ranks, and all communication between them. Nothing here blocks inside the library. */

import { InputError } from "../../errors.ts";
import type { Handle, Library } from "./library.ts";
import { type Answer, faultIn, FIELDS, OUT_OF_STEP, PAUSED, WAITING } from "./roll.ts";

export type Numbers = Uint8Array | Int32Array | Float64Array;
export type Message = readonly [rank: number, content: Numbers];

/** Communications under way. The library uses their arrays, so these must not be collected. */
export interface Pending {
  count: number;
  requests: Uint8Array;
  arrays: unknown;
}

/** A wait spins for this long, and then naps, which lets ranks share a core. In milliseconds. */
const SPIN_MS = 0.5, NAP_MS = 0.02;
/** After waiting this long a rank answers the roll, and naps for longer. */
const PATIENCE_MS = 500, LONG_NAP_MS = 0.5;
/** The library counts bytes in 32 bits, so a longer message goes in pieces. */
const PIECE = 2 ** 30;
const THREAD_FUNNELED = 1;

const pillow = new Int32Array(new SharedArrayBuffer(4));
export const sleep = (ms: number): void => void Atomics.wait(pillow, 0, 0, ms);

/** An array with a buffer from the start is not in the heap, where the collector could move it. */
export const doubles = (length: number): Float64Array =>
  new Float64Array(new ArrayBuffer(8 * length));
const bytes = (length: number): Uint8Array => new Uint8Array(new ArrayBuffer(length));

const bits = new Float64Array(1), words = new Int32Array(bits.buffer);

/** The ranks can no longer work together, because of something that another of them did. */
export class Fault extends Error {}

export class World {
  readonly rank: number;
  readonly size: number;
  /** Set for good once the ranks have lost step. */
  fault: Fault | null = null;
  readonly #library: Library;
  /** The communicators for the work, and for the roll. */
  readonly #data: Handle;
  readonly #control: Handle;
  readonly #flag = new Int32Array(new ArrayBuffer(4));
  #step = 0;
  #hash = 0;
  #fingerprint = 0;
  #isPaused = false;
  #roll: { pending: Pending; table: Float64Array } | null = null;
  #terms = doubles(0);
  #totals = doubles(0);

  constructor(library: Library) {
    const { call, handles } = this.#library = library;
    const ask = (name: "Comm_rank" | "Comm_size"): number => {
      call[name](handles.world, this.#flag);
      return this.#flag[0];
    };
    const duplicate = (): Handle => {
      const out = bytes(8);
      call.Comm_dup(handles.world, out);
      return library.handleIn(out);
    };
    call.Init_thread(null, null, THREAD_FUNNELED, this.#flag);
    [this.rank, this.size] = [ask("Comm_rank"), ask("Comm_size")];
    [this.#data, this.#control] = [duplicate(), duplicate()];
    call.Comm_set_errhandler(this.#data, handles.errorsReturn);
    call.Comm_set_errhandler(handles.world, handles.errorsReturn);
  }

  /** Adds to the fingerprint a number that must be the same on all ranks. */
  note(x: number): void {
    bits[0] = x === x ? x : Infinity;
    const hash = Math.imul(Math.imul(this.#hash ^ words[0], 0x9e3779b1) ^ words[1], 0x85ebca6b);
    this.#hash = hash ^ hash >>> 15;
  }

  /** Ends a stretch of work that a throw may have cut short. The next begins with a roll call. */
  pause(): void {
    this.#isPaused = true;
  }

  #begin(kind: number): void {
    while (this.#isPaused && !this.fault) {
      const answers = this.callRoll({ state: PAUSED });
      if (answers?.every(({ state }) => state === PAUSED)) this.#isPaused = false;
      if (!answers) sleep(NAP_MS);
    }
    if (this.fault) throw this.fault;
    this.note(kind);
    this.#fingerprint = this.#hash;
    this.#step++;
  }

  #check(code: number): void {
    if (code === 0) return;
    const text = bytes(1024);
    this.#library.call.Error_string(code, text, this.#flag);
    const [cause] = new TextDecoder().decode(text.subarray(0, this.#flag[0])).split("\n");
    throw this.fault ??= new Fault(/trunc/i.test(cause) ? OUT_OF_STEP : `MPI failed: ${cause}`);
  }

  #start(name: keyof Library["call"], ...args: unknown[]): Pending {
    const requests = bytes(8);
    this.#check(this.#library.call[name](...args, requests));
    return { count: 1, requests, arrays: args };
  }

  #isDone({ count, requests }: Pending): boolean {
    const { call, noStatuses } = this.#library;
    this.#check(call.Testall(count, requests, this.#flag, noStatuses));
    return this.#flag[0] !== 0;
  }

  /** Answers the roll, unless it has already. Returns all the answers once they are in. */
  callRoll(answer: Partial<Answer>): Answer[] | null {
    if (!this.#roll) {
      const mine = doubles(FIELDS.length), table = doubles(this.size * FIELDS.length);
      const whole = { step: this.#step, fingerprint: this.#fingerprint, ...answer };
      mine.set(FIELDS.map((field) => whole[field] ?? 0));
      this.#roll = { table, pending: this.#collect("Iallgather", mine, table, this.#control) };
    }
    const { pending, table } = this.#roll;
    if (!this.#isDone(pending)) return null;
    this.#roll = null;
    const answers = Array.from({ length: this.size }, (_, rank) =>
      Object.fromEntries(
        FIELDS.map((field, k) => [field, table[rank * FIELDS.length + k]]),
      ) as unknown as Answer);
    const fault = faultIn(answers);
    if (fault) this.fault ??= new Fault(fault);
    return answers;
  }

  #collect(name: "Iallgather" | "Ialltoall", mine: Numbers, all: Numbers, among: Handle): Pending {
    const { byte } = this.#library.handles, each = all.byteLength / this.size;
    return this.#start(name, mine, each, byte, all, each, byte, among);
  }

  wait(pending: Pending): void {
    if (this.#isDone(pending)) return;
    const began = performance.now();
    for (let due = PATIENCE_MS; !this.#isDone(pending);) {
      const waited = performance.now() - began;
      if (waited > due && this.callRoll({ state: WAITING })) due = waited + PATIENCE_MS;
      if (this.fault) throw this.fault;
      if (waited > SPIN_MS) sleep(waited > PATIENCE_MS ? LONG_NAP_MS : NAP_MS);
    }
  }

  /** Starts these messages. Every rank calls it, if need be with none. */
  post(sends: readonly Message[], receives: readonly Message[]): Pending {
    this.#begin(-1);
    const { call, handles: { byte }, handleBytes } = this.#library;
    const messages = [...receives, ...sends];
    const pieces = messages.reduce((sum, [, x]) => sum + Math.ceil(x.byteLength / PIECE), 0);
    const requests = bytes(handleBytes * pieces + 8);
    let count = 0;
    messages.forEach(([rank, { buffer, byteOffset, byteLength }], k) => {
      const start = k < receives.length ? call.Irecv : call.Isend;
      for (let at = 0; at < byteLength; at += PIECE) {
        const piece = new Uint8Array(buffer, byteOffset + at, Math.min(PIECE, byteLength - at));
        const request = requests.subarray(handleBytes * count++);
        this.#check(start(piece, piece.length, byte, rank, 0, this.#data, request));
      }
    });
    return { count, requests, arrays: messages };
  }

  /**
   * Replaces each entry by its sum or maximum over the ranks. The MPI standard requires that all
   * get the same bits. The fingerprint goes along, so ranks that have drifted apart find out.
   */
  reduce(operation: "sum" | "max", x: Float64Array | number[]): void {
    const { length } = x, { handles } = this.#library;
    this.#begin(2 * length + +(operation === "max"));
    if (this.#terms.length < length + 2) {
      [this.#terms, this.#totals] = [doubles(2 * length + 2), doubles(2 * length + 2)];
    }
    const terms = this.#terms, totals = this.#totals, mark = this.#fingerprint;
    terms.set(x);
    terms.set([mark, -mark], length);
    const how = [length + 2, handles.double, handles[operation], this.#data];
    this.wait(this.#start("Iallreduce", terms, totals, ...how));
    const expected = operation === "sum" ? this.size * mark : mark;
    if (totals[length] !== expected || totals[length + 1] !== -expected) {
      throw this.fault = new Fault(OUT_OF_STEP);
    }
    for (let k = 0; k < length; k++) x[k] = totals[k];
  }

  /** The largest x of any rank. The library's maximum may drop a NaN on some ranks only. */
  max(x: number): number {
    const box = Number.isNaN(x) ? [0, 1] : [x, 0];
    this.reduce("max", box);
    return box[1] ? NaN : box[0];
  }

  /** The numbers of all ranks, in their order. Each gives equally many. */
  collect(x: ArrayLike<number>): Float64Array {
    this.#begin(-2 - 2 * x.length);
    const mine = doubles(x.length), all = doubles(this.size * x.length);
    mine.set(x);
    this.wait(this.#collect("Iallgather", mine, all, this.#data));
    return all;
  }

  /** Sends `parcels[r]`, if there is one, to rank r. Returns what each rank sent to this one. */
  trade<T extends Numbers>(kind: new (length: number) => T, parcels: readonly (T | null)[]): T[] {
    // First make sure that all ranks are here, since a mismatched collective can crash the library.
    this.reduce("max", []);
    this.#begin(-3);
    const going = doubles(this.size), coming = doubles(this.size);
    parcels.forEach((parcel, rank) => going[rank] = parcel?.length ?? 0);
    coming[this.rank] = going[this.rank] = 0;
    this.wait(this.#collect("Ialltoall", going, coming, this.#data));
    const received = Array.from(coming, (length) => new kind(length));
    const listed = (all: readonly (T | null)[], lengths: Float64Array): Message[] =>
      all.flatMap((parcel, rank) => lengths[rank] > 0 ? [[rank, parcel!] as const] : []);
    this.wait(this.post(listed(parcels, going), listed(received, coming)));
    received[this.rank] = parcels[this.rank] ?? received[this.rank];
    return received;
  }

  /** The text of rank `from`. */
  broadcast(from: number, text: string | null): string {
    const copies = this.rank === from ? Array(this.size).fill(new TextEncoder().encode(text!)) : [];
    return new TextDecoder().decode(this.trade(Uint8Array, copies)[from]);
  }

  /** Does work that involves no other rank. If it throws on any rank, it throws on all. */
  together<T>(work: () => T, isNamed = true): T {
    let value: T | undefined, failure: { cause: unknown } | undefined;
    try {
      value = work();
    } catch (cause) {
      failure = { cause };
    }
    const cause = failure?.cause;
    const state = [failure ? -this.rank : -Infinity, failure ? 0 : 1];
    this.reduce("max", state);
    const [first, someSucceeded] = [-state[0], state[1]];
    if (first === Infinity) return value!;
    const isInput = cause instanceof InputError;
    const mine = JSON.stringify([isInput, cause instanceof Error ? cause.message : String(cause)]);
    const [wasInput, text] = JSON.parse(this.broadcast(first, mine));
    const message = isNamed && someSucceeded ? `on rank ${first}: ${text}` : text;
    throw wasInput ? new InputError(message) : new Error(message, failure);
  }
}
