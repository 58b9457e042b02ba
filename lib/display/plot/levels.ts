import { finite, InputError, noSurplus } from "../../errors.ts";
import { type Field, positions, sampler } from "../../gallery/domain.ts";
import type { Result } from "../../solver/records.ts";
import { extent } from "../chart/axes.ts";
import { backdrop, rules, trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { BLUE, GREEN, INK, ORANGE, type Point, PURPLE } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { plotOptions } from "../options.ts";
import { isReal } from "../views/values.ts";
import { columnOf, type Place, requireResult, toDomain, toIndices } from "./places.ts";

/** Options of `plot.levels`. */
export type LevelsOptions = PlotOptions & {
  /** The line on which the entries lie. */
  on: Place;
  /** V, as a function of x or a list. Default: the one given to `gallery.gridLaplacian`. */
  potential?: Field;
  /** Which levels, from 0. Default: all. */
  index?: number | readonly number[];
};

const COLOURS = [BLUE, ORANGE, GREEN, PURPLE];

/** The mean of the gaps, each weighted by its size, so that those within a doublet hardly count. */
function typicalGap(energies: number[]): number {
  const gaps = energies.toSorted((a, b) => a - b).map((E, j, all) => E - (all[j - 1] ?? E));
  const total = gaps.reduce((a, b) => a + b);
  return total > 0 ? gaps.reduce((sum, gap) => sum + gap * (gap / total), 0) : 0;
}

/**
 * The levels of a particle on a line, in their potential, with each eigenvector drawn about its
 * level. Of a complex vector it is the real part.
 *
 * @example
 * ```ts
 * import { eigs, gallery, plot, show } from "../../../mod.ts";
 *
 * const H = gallery.gridLaplacian([200], { x: [-6, 6], potential: (x) => x * x });
 * await show(plot.levels(await eigs(H, { nev: 5 }), { on: H }));
 * ```
 */
export function levels(result: Result, options: LevelsOptions): Figure {
  noSurplus("plot.levels", arguments, 2);
  const user = plotOptions("levels", options ?? {}, ["on", "potential", "index"]);
  const { values, vectors } = requireResult("result", result), [n] = vectors.re.shape;
  const domain = toDomain(options?.on, n), places = positions(domain);
  if (places[0].length > 1) {
    throw new InputError("plot.levels needs a line; plot.eigenvector draws on a plane or a solid");
  }
  if (!isReal(values.map((value) => ({ value })))) {
    throw new InputError("plot.levels needs real eigenvalues; plot.spectrum draws complex ones");
  }
  const given = options.potential ?? domain.potential;
  const at = given && sampler("potential", given, n, (i) => places[i]);
  const curve = (height: (i: number) => number): Point[] =>
    places.map(([x], i): Point => [x, height(i)]).sort(([a], [b]) => a - b);
  const well = at ? curve((i) => finite(`potential at ${places[i][0]}`, at(i))) : [];

  const chosen = toIndices("index", options.index ?? [...values.keys()], result);
  const energies = chosen.map((j) => values[j].re), [lowest, highest] = extent(energies);
  const floor = at ? Math.min(extent(well.map(([, V]) => V))[0], lowest) : lowest;
  const gap = Math.max(typicalGap(energies), (lowest - floor) / (2 * chosen.length)) ||
    Math.abs(lowest) || 1;
  const waves = chosen.map((j, k) => {
    const { re } = columnOf(result, j), [low, high] = extent(re);
    const scale = 0.42 * gap / (Math.max(-low, high) || 1);
    const style = { colour: COLOURS[k % COLOURS.length], line: true } as const;
    return trace(curve((i) => energies[k] + scale * re[i]), style);
  });
  // A singular potential has no floor worth showing.
  const bottom = Math.min(Math.max(floor, lowest - 20 * gap) - 0.1 * gap, lowest - 0.6 * gap);
  return new Figure([{
    title: at ? "Levels in the potential" : "Levels",
    width: 600,
    aspect: 0.6,
    x: { label: "x" },
    y: { label: "energy", domain: [bottom, highest + gap] },
    layers: [
      rules("y", energies, { label: "level", colour: INK, line: "2 3" }),
      backdrop(trace(well, { label: "potential", colour: INK, line: true, width: 2.2 })),
      ...waves,
    ],
  }], user);
}
