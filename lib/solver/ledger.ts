/** The accounts of one call: its work, its budget, its history, and the memory that it holds. */

import type { Counters } from "../space/space.ts";
import type { Move, Shape } from "../strategy/plan.ts";
import { traitsOf } from "../transform/traits.ts";
import type { Description } from "../transform/transform.ts";
import { detailOf } from "./observer.ts";
import type { Settings } from "./options.ts";
import type { ArnoldiCycle, Attempt, History, Work } from "./records.ts";

/** Past these, the ends of the cycles show the progress well enough. */
const DETAILED_CYCLES = 4;

export class Ledger {
  readonly history: History = { attempts: [], cycles: [] };
  /** Work that was done outside any space. */
  readonly loose = { mvps: 0, solves: 0 };
  /** What is being done, for a display, and how much of it is. */
  activity: { activity: string; fraction: number | null } = {
    activity: "iterating",
    fraction: null,
  };
  #latest: ArnoldiCycle | null = null;
  #counters: Counters[] = [];
  #held: { close(): void }[] = [];
  #seconds = 0;
  #since: number | null = performance.now();

  constructor(private readonly settings: Pick<Settings, "maxProducts" | "onCycle">) {}

  /** Takes charge of something that holds memory, and counts its work if it is a space. */
  hold<T extends { close(): void; counters?: Counters }>(resource: T): T {
    this.#held.push(resource);
    if (resource.counters) this.#counters.push(resource.counters);
    return resource;
  }

  /** Gives up all that is held. The accounts stay. */
  release(): void {
    for (const resource of this.#held.splice(0)) resource.close();
  }

  /** Stops the clock, or starts it again: a run that waits for its user does no work. */
  set isRunning(running: boolean) {
    this.#seconds = this.work.seconds;
    this.#since = running ? performance.now() : null;
  }

  #total(key: keyof Counters): number {
    return this.#counters.reduce((sum, counters) => sum + counters[key], 0);
  }

  /** Products and solves: what the budget counts. */
  get spent(): number {
    return this.#total("mvps") + this.#total("solves") + this.loose.mvps + this.loose.solves;
  }

  affords(products: number): boolean {
    return this.spent + products <= this.settings.maxProducts;
  }

  get work(): Required<Work> {
    return {
      mvps: this.#total("mvps") + this.loose.mvps,
      solves: this.#total("solves") + this.loose.solves,
      dots: this.#total("dots"),
      vops: this.#total("vops"),
      cost: this.#total("productCost") + this.#total("vops"),
      cycles: this.history.cycles.length,
      reductions: this.#total("reductions"),
      messages: this.#total("messages"),
      seconds: this.#seconds + (this.#since === null ? 0 : performance.now() - this.#since) / 1000,
    };
  }

  /** The last cycle that has ended. */
  get latest(): ArnoldiCycle | null {
    return this.#latest;
  }

  /** `mvps` counts the products before the transform was built. */
  recordAttempt(
    description: Description,
    { maxDim, harmonic }: Pick<Shape, "maxDim" | "harmonic">,
    reason: string,
    { move, mvps = this.work.mvps }: { move?: Move; mvps?: number } = {},
  ): void {
    const { degrees, addedRoots, notes } = traitsOf(description);
    this.history.attempts.push({
      ...description,
      degree: degrees.length === 2 ? degrees as Attempt["degree"] : degrees[0] ?? 0,
      damping: (degrees.length > 0 && move?.plan.design.recipes[0]?.damping) || false,
      addedRoots,
      extraction: harmonic ? "harmonic" : "ritz",
      maxDim,
      reason: [reason, ...notes].join(" "),
      forecasts: move?.because.kind === "cheaper" ? move.because.forecasts : null,
      mvps,
    });
  }

  recordCycle(cycle: ArnoldiCycle): void {
    const { ritz, purpose, locked, work: { mvps, solves = 0 } } = cycle;
    const sought = ritz.filter(({ state, residual }) =>
      residual !== null && (state === "locked" || state === "wanted")
    );
    this.history.cycles.push({
      cycle: cycle.cycle,
      attempt: this.history.attempts.length - 1,
      purpose,
      mvps,
      solves,
      locked,
      residuals: sought.map(({ residual }) => residual!),
      values: sought.map(({ estimate }) => estimate!),
    });
    if (cycle.cycle <= DETAILED_CYCLES) detailOf.set(this.history.cycles.at(-1)!, cycle);
    this.#latest = cycle;
    this.settings.onCycle?.(cycle);
  }
}
