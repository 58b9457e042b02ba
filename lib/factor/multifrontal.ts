/**
 * Runs the pieces of an assembly tree, several at a time, and gives them memory as they ask. An
 * entry goes through the same operations whoever computes it, so threads do not change the bits.
 */

import type { Steps } from "../steps.ts";
import { costOf } from "./symbolic/forecast.ts";
import type { Cost, Piece } from "./symbolic/tree.ts";
import type { System } from "./system.ts";
import * as format from "./wasm/format.ts";
import type { Block } from "./wasm/heap.ts";

/** The flops for which a piece runs before the others have a turn: about 10 ms. */
const TURN = 1.5e8;
/** An update of fewer flops is not worth sharing. */
const LEAST_SHARED = 2e6;
/** The flops in the time of one of the team's units of work. */
const FLOPS_PER_WORK = 3;
/** Room beyond the forecast, for delayed pivots. What is not used is never touched. */
const SLACK = 1.15;
/** Stacks of so many bytes in all may always be alive at once. */
const SMALL_STACKS = 2 ** 26;

/** A piece on its way. */
export class Elimination {
  /** The address of its record. */
  readonly record: number;
  readonly cost: Cost;
  readonly children: Elimination[] = [];
  /** For L and for W, where its panels are. */
  readonly stores: Block[][];
  /** For L and for W, the labels of the rows that it leaves to its parent. */
  leftOver: Int32Array[] = [];
  isStarted = false;
  isFinished = false;
  #stacks: Block[] = [];

  constructor(readonly system: System, readonly piece: Piece, keepsFactors: boolean) {
    this.record = system.heap.zeros(format.PIECE_BYTES).from;
    this.cost = costOf(piece, system);
    this.stores = !keepsFactors ? [] : system.hermitian ? [[]] : [[], []];
    system.heap.kernels.setFronts(this.record, piece.from, piece.to);
  }

  /** A field of its record. */
  read(field: number): number {
    return this.system.heap.arena.f64[this.record / 8 + field];
  }

  get isReady(): boolean {
    return !this.isFinished && this.children.every((child) => child.isFinished);
  }

  start(): void {
    this.isStarted = true;
    this.#newStores(SLACK * this.cost.store + 4096);
    this.#newStack(SLACK * this.cost.stack + 4096);
  }

  /** Gives it what it has stopped for, if that is memory, or tidies up after it. */
  serve(): void {
    const state = this.read(format.STATE), need = this.read(format.NEED);
    if (state === format.NEEDS_STACK) this.#newStack(1.5 * need + this.cost.stack);
    if (state === format.NEEDS_STORE) this.#newStores(4 * need + this.cost.store / 4 + 4096);
    if (state === format.FINISHED) this.#finish();
  }

  #newStack(bytes: number): void {
    const { heap } = this.system, last = this.#stacks.pop();
    if (last) {
      const to = heap.kernels.stackTop(this.record) >>> 0;
      this.#stacks.push(heap.trim(last, { from: last.from, to }));
    }
    const block = heap.take(bytes);
    this.#stacks.push(block);
    heap.kernels.setStack(this.record, block.from, block.to);
  }

  /** Ends the last store on each side where its panels do. */
  #closeStores(): void {
    const { heap } = this.system;
    this.stores.forEach((blocks, side) => {
      const last = blocks.pop(), to = heap.kernels.storeTop(this.record, side) >>> 0;
      if (!last) return;
      blocks.push({ from: last.from, to });
      heap.trim(last, blocks.at(-1)!);
    });
  }

  #newStores(bytes: number): void {
    this.#closeStores();
    this.stores.forEach((blocks, side) => {
      const block = this.system.heap.take(bytes);
      blocks.push(block);
      this.system.heap.kernels.setStore(this.record, side, block.from, block.to);
    });
  }

  /** Keeps only the last front's contribution, until the parent has finished too. */
  #finish(): void {
    const { heap, contributions } = this.system, { i32 } = heap.arena;
    const from = i32[contributions / 4 + this.piece.to - 1] >>> 0, size = i32[from / 4];
    const labels = from / 4 + 4, to = heap.kernels.stackTop(this.record) >>> 0;
    this.leftOver = this.stores.map((_, side) =>
      i32.slice(labels + side * size, labels + (side + 1) * size)
    );
    const kept = heap.trim(this.#stacks.pop()!, { from, to });
    for (const run of [this, ...this.children]) {
      run.#stacks.splice(0).forEach((block) => heap.free(block));
    }
    if (this.piece.parent >= 0) this.#stacks.push(kept);
    else heap.free(kept);
    this.#closeStores();
    this.isFinished = true;
  }
}

/** Shares out the update that a piece has stopped for. */
function* update({ system: { heap }, record }: Elimination, flops: number): Steps {
  const batch = 4 * heap.team.threads, parts = batch * Math.ceil(flops / (batch * TURN / 2));
  for (let part = 0; part < parts; part += batch) {
    if (part > 0) yield 0;
    heap.plan(format.UPDATE, [record], batch, part, parts);
    heap.run(heap.team.enlist(flops * batch / parts / FLOPS_PER_WORK));
  }
}

export interface Pivoting {
  /** The reciprocal of the threshold. */
  maxMultiplier: number;
  keepsFactors: boolean;
}

export const total = (runs: Elimination[], field: number): number =>
  runs.reduce((sum, run) => sum + run.read(field), 0);

export const most = (runs: Elimination[], field: number): number =>
  runs.reduce((top, run) => Math.max(top, run.read(field)), 0);

/**
 * The pieces for the next turn: two for each thread, so that none runs dry, but only while their
 * stacks together are no larger than one piece's may be. Those that have begun go first.
 */
function nextToRun(ready: Elimination[], threads: number, room: number): Elimination[] {
  const first = ready.toSorted((a, b) => +b.isStarted - +a.isStarted).slice(
    0,
    threads > 1 ? 2 * threads : 1,
  );
  return first.filter((run) => (room -= run.cost.stack) >= 0 || run.isStarted);
}

/**
 * Eliminates every front, unless `goesOn`, which is asked after each turn, says no. It throws
 * `OutOfRoom` if the heap does.
 */
export function* eliminate(
  system: System,
  { maxMultiplier, keepsFactors }: Pivoting,
  goesOn: (runs: Elimination[]) => Steps<boolean>,
): Steps<Elimination[] | null> {
  const { heap, tree: { n, pieces }, bytes } = system, { team } = heap;
  const pivots = [bytes, 4, system.hermitian ? bytes : 0].map((size) => heap.take(size * n).from);
  heap.kernels.setPivoting(maxMultiplier, keepsFactors, ...pivots);
  const runs = pieces.map((piece) => new Elimination(system, piece, keepsFactors));
  for (const run of runs) runs[run.piece.parent]?.children.push(run);
  const scratch = heap.take(4 * n * team.bound);
  const room = Math.max(SMALL_STACKS, ...runs.map((run) => run.cost.stack));

  for (let ready; (ready = runs.filter((run) => run.isReady)).length > 0;) {
    const turns = ready.slice(0, team.threads).map((run) => Math.min(run.cost.work, TURN));
    const threads = team.enlist(turns.reduce((a, b) => a + b) / FLOPS_PER_WORK);
    const active = nextToRun(ready, threads, room), records = active.map((run) => run.record);
    for (const run of active) if (!run.isStarted) run.start();
    const shared = active.length < threads ? LEAST_SHARED : TURN;
    heap.plan(format.ADVANCE, records, records.length, TURN, shared, scratch.from);
    heap.run(active.length > 1 ? threads : 1);
    if (!(yield* goesOn(runs))) return null;
    for (const run of active) {
      if (run.read(format.STATE) === format.NEEDS_UPDATE) yield* update(run, run.read(format.NEED));
      else run.serve();
    }
    yield 0;
  }
  heap.free(scratch);
  return runs;
}
