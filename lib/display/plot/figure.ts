import { InputError, knownKeys, noSurplus, reject } from "../../errors.ts";
import type { Plot, PlotOptions } from "../chart/libraries.ts";
import { Figure } from "../figure.ts";
import { PLOT_KEYS } from "../options.ts";

/** What a browser would need, and a picture has no use for. */
const IGNORED = ["className", "figure", "ariaLabel", "ariaDescription"];

function checked(options: PlotOptions): PlotOptions {
  if (typeof options === "object" && options !== null && "plot" in options) {
    reject("a figure", "Plot's options, such as { marks: [mark] }", "one mark");
  }
  knownKeys("the options of plot.figure", options, PLOT_KEYS);
  const ignored = IGNORED.find((key) => key in options) ??
    (["r", "opacity", "symbol", "length"] as const).map((key) =>
      (options[key] as { legend?: unknown })?.legend ? `${key}.legend` : undefined
    ).find(Boolean);
  if (ignored) throw new InputError(`plot.figure cannot honour ${ignored}`);
  return options;
}

/**
 * Any figure of Observable Plot, with no `document` to supply. Give it Plot's options, or a function
 * that makes them from the module, which then need not be imported. A scale of colour gets a legend.
 *
 * @example
 * ```ts
 * import { gallery, plot, show } from "../../../mod.ts";
 *
 * const values = gallery.spectrum(gallery.laplacian(10)).map(({ re }) => re);
 * await show(plot.figure((Plot) => ({ title: "Counting", marks: [Plot.lineY(values)] })));
 * ```
 */
export function figure(options: PlotOptions | ((Plot: Plot) => PlotOptions)): Figure {
  noSurplus("plot.figure", arguments, 1);
  const isLate = typeof options === "function";
  const title = String((isLate ? undefined : checked(options).title) ?? "Plot");
  return new Figure([{ title, describe: (Plot) => isLate ? checked(options(Plot)) : options }], {});
}
