/** Solves with the factors, which are L·D·Wᴴ once the matrix is scaled and permuted. */

import type { Steps } from "../steps.ts";
import { type Elimination, total } from "./multifrontal.ts";
import type { System } from "./system.ts";
import { BACKWARD, ENTRIES, FORWARD, L, PAIRS, PANELS, SLOTS, W } from "./wasm/format.ts";
import type { Block } from "./wasm/heap.ts";

/** The sizes of the records of assembly/link.ts. */
const PANEL_BYTES = 16, PAIR_BYTES = 48, LINK_BYTES = 8;

/** Solves are shared if the leaves have this many bytes, for which it is worth waking a worker. */
const LEAST_SHARED = 2e6;
/** In the team's units. */
const WORK_PER_BYTE = 0.5;

/** Pieces that do not depend on one another, and the bytes of their factors on one side. */
interface Stage {
  records: number[];
  bytes: number;
}

/** By height in the tree of pieces, the largest piece first. */
function stagesOf(runs: Elimination[]): Stage[] {
  const heights = new Map<Elimination, number>(), stages: Elimination[][] = [];
  for (const run of runs) {
    const height = Math.max(0, ...run.children.map((child) => heights.get(child)! + 1));
    heights.set(run, height);
    (stages[height] ??= []).push(run);
  }
  return stages.map((stage) => ({
    records: stage.sort((a, b) => b.read(ENTRIES) - a.read(ENTRIES)).map((run) => run.record),
    bytes: total(stage, ENTRIES) * stage[0].system.bytes / stage[0].stores.length,
  }));
}

/** Links one side of every piece. Returns the address of the list of slots, by label. */
function* link(runs: Elimination[], side: number, ghosts: Map<Elimination, number>): Steps<number> {
  const { heap, tree, bytes } = runs[0].system, { kernels } = heap;
  const slots = heap.take(4 * tree.n).from;
  for (const run of runs) {
    const count = run.children.reduce((sum, child) => sum + child.leftOver[side].length, 0);
    const panels = heap.take(PANEL_BYTES * run.read(PANELS)).from;
    const links = heap.take(LINK_BYTES * count).from, { i32 } = heap.arena;
    kernels.setSide(run.record, side, panels, links, count);
    run.stores[side].reduce((next, { from, to }) => kernels.listPanels(from, to, next), panels);
    // A label has a ghost's slot until a later piece gives it another, and at last its own.
    const first = ghosts.get(run)!;
    run.leftOver[side].forEach((label, i) => i32[slots / 4 + label] = first + bytes * i);
    kernels.link(run.record, side, slots);
    let at = links / 4;
    for (const child of run.children) {
      const ghost = ghosts.get(child)!;
      child.leftOver[side].forEach((label, i) => {
        i32[at++] = ghost + bytes * i;
        i32[at++] = i32[slots / 4 + label];
      });
    }
    yield 0;
  }
  return slots;
}

export class Substitution {
  private constructor(
    readonly system: System,
    readonly stages: Stage[],
    /** All the slots, and for each side the list of them. */
    readonly solution: Block,
    readonly slots: number[],
  ) {}

  static *of(runs: Elimination[]): Steps<Substitution> {
    const { system } = runs[0], { heap, bytes } = system, ghosts = new Map<Elimination, number>();
    const sizes = runs.map((run) =>
      64 * Math.ceil(bytes * (run.read(SLOTS) + run.leftOver[L].length) / 64)
    );
    const solution = heap.take(sizes.reduce((a, b) => a + b));
    let x = solution.from;
    runs.forEach((run, p) => {
      const own = bytes * run.read(SLOTS), pairs = heap.take(PAIR_BYTES * run.read(PAIRS)).from;
      heap.kernels.setSolution(run.record, x, heap.zeros(own).from, pairs);
      ghosts.set(run, x + own);
      x += sizes[p];
    });
    const slots = [yield* link(runs, L, ghosts)];
    if (!system.hermitian) slots.push(yield* link(runs, W, ghosts));
    return new Substitution(system, stagesOf(runs), solution, slots);
  }

  #sweep(kind: number, side: number, { records, bytes }: Stage): void {
    const { heap } = this.system;
    const isShared = records.length > 1 && this.stages[0].bytes >= LEAST_SHARED;
    const threads = isShared ? heap.team.enlist(bytes * WORK_PER_BYTE) : 1;
    heap.plan(kind, records, records.length, side);
    heap.run(threads);
  }

  /** x ← M⁻¹b or M⁻ᴴb, for the vectors at these addresses. */
  solve(x: number, b: number, isAdjoint: boolean): void {
    const { heap: { kernels }, hermitian, rowScale, columnScale } = this.system;
    const [first, second] = hermitian ? [L, L] : isAdjoint ? [W, L] : [L, W];
    const scales = [rowScale, columnScale];
    kernels.zero(this.solution.from, this.solution.to);
    kernels.toSlots(b, this.slots[first], scales[first]);
    for (const stage of this.stages) this.#sweep(FORWARD, first, stage);
    for (const stage of this.stages.toReversed()) this.#sweep(BACKWARD, second, stage);
    kernels.fromSlots(x, this.slots[second], scales[second]);
  }
}
