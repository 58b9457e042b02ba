/** The one place where a display can look on. The solver knows nothing else of it. */

import type { ArnoldiCycle, CycleSummary, History, Work } from "./records.ts";

/** How far a solve has come. */
export interface Progress {
  work: Required<Work>;
  locked: number;
  nev: number;
  history: History;
  /** Such as "factorizing". */
  activity: string;
  /** How much of that is done, where that is known. */
  fraction: number | null;
}

/** Called between steps, a few times a second. If it throws, so does the call. */
export type Watch = (progress: Progress) => void | Promise<void>;

/** Runs a long call, and may hand it a `watch`. */
export type Observer = <T>(task: (watch?: Watch) => Promise<T>) => Promise<T>;

/** The whole of each of a history's first few cycles, from which a display can replay its steps. */
export const detailOf: WeakMap<CycleSummary, ArnoldiCycle> = new WeakMap();

let observer: Observer = (task) => task();

export function observe(next: Observer): void {
  observer = next;
}

export const observed: Observer = (task) => observer(task);
