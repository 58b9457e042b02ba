import { finite, noSurplus } from "../../errors.ts";
import type { GapStep } from "../../theory/history.ts";
import { extent } from "../chart/axes.ts";
import { backdrop, trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { INK, type Panel, type Point, series } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { plotOptions } from "../options.ts";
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
  const isBounded = runs.some(({ steps }) => steps.some(({ bound }) => bound && bound < 1));
  // A gap is a sine, so a bound above 1 says nothing and gets no room.
  const domain = [10 ** (least - 0.5), 10 ** Math.max(-0.04 * least, 0.1)] as const;
  const panel = (title: string, against: "step" | "products", label: string): Panel => ({
    title,
    x: { label, type: "count" },
    y: { label: "containment gap", type: "log", domain },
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
      isBounded && trace([[NaN, NaN]], { label: "bound", colour: INK, line: "2 3" }),
    ],
  });
  return new Figure([
    panel("The gap, by steps", "step", "Arnoldi steps"),
    panel("The gap, by products", "products", "products with A"),
  ], user);
}
