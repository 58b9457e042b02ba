import { finite, noSurplus } from "../../errors.ts";
import type { GapStep } from "../../theory/history.ts";
import { extent } from "../chart/axes.ts";
import { backdrop, trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { INK, type Panel, type Point, series } from "../chart/panel.ts";
import { Figure, plotOptions } from "../figure.ts";
import { requireList } from "./inputs.ts";

/**
 * The containment gap against Arnoldi steps and against products with A, with its bound dotted. It
 * takes one result of `gapHistory`, or an object whose keys name several.
 *
 * @example
 * ```ts
 * import { gallery, gapHistory, plot, show } from "../../../mod.ts";
 *
 * const history = gapHistory(gallery.clustered(), { nev: 1, steps: 40 });
 * await show(plot.gap({ "plain Arnoldi": history }));
 * ```
 */
export function gap(
  histories: readonly GapStep[] | Readonly<Record<string, readonly GapStep[]>>,
  options: PlotOptions = {},
): Figure {
  noSurplus("plot.gap", arguments, 2);
  const user = plotOptions("gap", options, []);
  const named: [string, unknown][] = histories?.constructor === Object
    ? Object.entries(histories)
    : [["gap", histories]];
  const runs = requireList("histories", named).map(([label, steps]) => ({
    label,
    steps: requireList("a history from gapHistory", steps as GapStep[]),
  }));
  const gaps = runs.flatMap(({ steps }) => steps.map((s) => finite("each step's gap", s?.gap, 0)));
  const [least] = extent(gaps.map(Math.log10));
  const bounds = runs.flatMap(({ steps }) =>
    steps.flatMap(({ bound }) => bound ? [Math.log10(bound)] : [])
  );
  // A bound can begin astronomically high; it gets at most the upper half of the frame.
  const top = Math.min(Math.max(extent(bounds)[1], 0), Math.max(-least, 2));
  const panel = (title: string, against: "step" | "products", label: string): Panel => ({
    title,
    x: { label, type: "count" },
    y: { label: "containment gap", type: "log", domain: [10 ** (least - 0.5), 10 ** (top + 0.5)] },
    layers: [
      ...runs.flatMap(({ label, steps }, k) => {
        const { colour, marker } = series(k);
        // With restarts there is a bound only now and then.
        const line = (of: "gap" | "bound"): Point[] =>
          steps.flatMap((s): Point[] => s[of] ? [[s[against], s[of]]] : []);
        return [
          trace(line("gap"), { colour, line: true }),
          trace(line("gap").slice(-1), { label, colour, marker, line: true }),
          backdrop(trace(line("bound"), { colour, line: "2 3", width: 1.4 })),
        ];
      }),
      bounds.length > 0 && trace([[NaN, NaN]], { label: "bound", colour: INK, line: "2 3" }),
    ],
  });
  return new Figure([
    panel("The gap, by steps", "step", "Arnoldi steps"),
    panel("The gap, by products", "products", "products with A"),
  ], user);
}
