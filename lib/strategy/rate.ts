/** How fast a run converges, and what each way to the answer would cost. */

import { FACTOR_COST, SOLVES } from "./thresholds.ts";

/** Cycles still to go, if the second half of those so far sets the rate. */
export function cyclesToGo(deficits: readonly number[]): number {
  const half = Math.ceil(deficits.length / 2);
  const least = (list: readonly number[]): number => list.reduce((a, b) => Math.min(a, b));
  const [then, now] = [least(deficits.slice(0, half)), least(deficits)];
  return (deficits.length - half) * now / (then - now) || (then > now ? 0 : Infinity);
}

/** Costs in the paper's unit, operations on a vector of length n. */
export interface Forecasts {
  /** Of finishing by the polynomial. */
  polynomial: number;
  /** Of factorizing, and finishing by shift-invert. */
  factorization: number;
}

/** What is known of a problem before its matrix is ordered. */
export interface Extent {
  n: number;
  entries: number;
  nev: number;
  complex: boolean;
  /** How many factorizations it takes: one for each shift, and one for each count. */
  factorizations: number;
}

/** A complex operation counts as one, and takes about as long as this many real ones. */
const COMPLEX = 3;

export function factorizationCost(
  { n, entries, nev, complex, factorizations }: Extent,
  { flops, solveFlops }: { flops: number; solveFlops: number },
): number {
  const { fixed, entry, row, flop, solveFlop } = FACTOR_COST;
  const solves = SOLVES.each * nev + SOLVES.plus;
  const work = fixed + entry * entries + row * n + factorizations * flop * flops +
    solves * solveFlop * solveFlops;
  return work / n / (complex ? COMPLEX : 1) + solves * stepCost(0, Math.min(solves, 60));
}

/** The most flops at which factorizing stays within a cost. */
export function flopsWithin(extent: Extent, cost: number): number {
  const at = (flops: number): number => factorizationCost(extent, { flops, solveFlops: 0 });
  return (cost - at(0)) * extent.n / (at(extent.n) - at(0));
}

/** Of one Arnoldi step in a cycle of this dimension: two passes over half of it, on average. */
export const stepCost = (operatorCost: number, dimension: number): number =>
  operatorCost + 2 * dimension;

/** Of a whole solve on one operator, if all goes well: a cycle or two, and the search. */
export const leastCost = (operatorCost: number, dimension: number): number =>
  2.5 * dimension * stepCost(operatorCost, dimension);

/** Of going on. Early rates mislead, so this is never far from what has been spent. */
export function costToGo(spent: number, deficits: readonly number[], cycleCost: number): number {
  const toGo = deficits.length > 1 ? cyclesToGo(deficits) * cycleCost : 0;
  return Math.min(spent + toGo, 3 * spent);
}
