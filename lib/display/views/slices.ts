/** An interval, and the slices into which the solver cut it. */

import type { Result } from "../../solver/records.ts";
import { extent, padded } from "../chart/axes.ts";
import { boxes, notes, rules, trace } from "../chart/layers.ts";
import { BLUE, GREEN, type Layer, ORANGE, type Panel, type Point } from "../chart/panel.ts";
import { count } from "../format.ts";

export const DENSITY = "eigenvalues per unit of λ";

/** More counts than this would run into each other. */
const MAX_LABELS = 12, MAX_BINS = 40;

/** A histogram of `bins` equal parts of a span, from the number of eigenvalues below each point. */
export function histogram(
  [from, to]: readonly number[],
  bins: number,
  below: (x: number) => number,
  total: [atStart: number, atEnd: number] = [below(from), below(to)],
): number[][] {
  const width = (to - from) / bins;
  const counts = Array.from({ length: bins - 1 }, (_, k) => below(from + (k + 1) * width));
  return [...counts, total[1]].map((upTo, k) => {
    const inside = upTo - (counts[k - 1] ?? total[0]);
    return [from + k * width, from + (k + 1) * width, 0, inside / width];
  });
}

/** Where the slices begin and end. */
export function cutsLayer({ slices }: Result): Layer {
  const cuts = [...new Set(slices?.flatMap(({ from, to }) => [from, to]))];
  return rules("x", cuts, { label: "end of a slice", colour: ORANGE, line: "4 3", width: 1.3 });
}

/** The density of the eigenvalues that were found, under the slices and the count of each. */
export function slicesPanel(result: Result): Panel {
  const values = result.values.map(({ re }) => re), slices = result.slices ?? [];
  const [from, to] = result.request.interval ?? [slices[0].from, slices.at(-1)!.to];
  // An endless interval is drawn as far as it has eigenvalues.
  const ends = [from, ...values, to].filter(Number.isFinite), [low, high] = extent(ends);
  const span = high > low ? [low, high] : padded([low, high]);
  const bins = Math.min(Math.ceil(Math.sqrt(values.length)) + 1, MAX_BINS);
  const below = (x: number): number => values.filter((value) => value <= x).length;
  const bars = histogram(span, bins, below, [0, values.length]);
  const top = Math.max(...bars.map((bar) => bar[3]));
  const within = (x: number): number => Math.min(Math.max(x, span[0]), span[1]);
  const counts = slices.map((slice) =>
    [(within(slice.from) + within(slice.to)) / 2, 1.05 * top, count(slice.count)] as const
  );
  return {
    title: "Density, and the count in each slice",
    x: { label: "λ", domain: padded(span, 0.03) },
    y: { label: DENSITY, domain: [-0.06 * top, 1.22 * top] },
    layers: [
      boxes(bars, { label: "density", colour: BLUE, opacity: 0.4 }),
      trace(values.map((x): Point => [x, 0]), {
        label: "eigenvalue",
        colour: GREEN,
        marker: "speck",
      }),
      cutsLayer(result),
      slices.length <= MAX_LABELS && notes(counts),
    ],
  };
}
