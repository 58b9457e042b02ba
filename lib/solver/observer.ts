/** The one place where a display can look on. The solver knows nothing else of it. */

import type { History, Result, Work } from "./records.ts";

/** How far a solve has come. */
export interface Progress {
  work: Work;
  locked: number;
  nev: number;
  history: History;
}

/** Called between steps, a few times a second. If it throws, so does the call. */
export type Watch = (progress: Progress) => void | Promise<void>;

/** Runs a long call, and may hand it a `watch`. */
export type Observer = (task: (watch?: Watch) => Promise<Result>) => Promise<Result>;

let observer: Observer = (task) => task();

export function observe(next: Observer): void {
  observer = next;
}

export const observed: Observer = (task) => observer(task);
