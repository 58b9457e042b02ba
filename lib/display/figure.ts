/** What the plot helpers return. */

import { InputError, knownKeys, noSurplus, reject } from "../errors.ts";
import { checkPath, writeAtomically } from "../io/write/atomic.ts";
import { arrange, draw } from "./chart/draw.ts";
import type { PlotOptions } from "./chart/libraries.ts";
import type { Panel } from "./chart/panel.ts";
import type { View } from "./view.ts";

/** The keys of Plot's options, so that a misspelt one is not ignored. */
const PLOT_KEYS = `width height margin marginTop marginRight marginBottom marginLeft title subtitle
  caption x y r color opacity symbol length marks grid axis label inset insetTop insetRight
  insetBottom insetLeft round nice clamp zero align padding clip style className figure ariaLabel
  ariaDescription aspectRatio fx fy facet projection`.split(/\s+/);

/** Splits a helper's options into its `own` and Plot's. */
export function plotOptions(helper: string, options: object, own: readonly string[]): PlotOptions {
  knownKeys(`the options of plot.${helper}`, options, [...own, ...PLOT_KEYS]);
  const given = Object.entries(options).filter(([key, value]) =>
    !own.includes(key) && value !== undefined
  );
  for (const [key, value] of given) {
    if ((key === "width" || key === "height") && !(value >= 100 && value <= 10_000)) {
      reject(key, "a number of pixels from 100 to 10000", value);
    }
  }
  return Object.fromEntries(given);
}

/**
 * One or more panels. A figure draws itself in a notebook, and can be had as SVG anywhere.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, plot } from "../../mod.ts";
 *
 * const figure = plot.polynomials(gmresPolynomial(gallery.clustered(), { degree: 8 }));
 * console.log((await figure.svg()).length);
 * ```
 */
export class Figure {
  #panels: Panel[];

  /** @internal */
  constructor(panels: readonly Panel[], options: PlotOptions) {
    this.#panels = panels.map((panel) => ({ ...panel, options }));
  }

  /** @internal */
  get view(): View {
    const titles = this.#panels.map(({ title, options }) => options?.title ?? title);
    const title = `Figure: ${[...new Set(titles)].join("; ")}`;
    return { title, bare: true, blocks: [{ panels: () => this.#panels }] };
  }

  /** A standalone SVG document. It has no background, and suits light and dark pages alike. */
  async svg(): Promise<string> {
    noSurplus("svg", arguments, 0);
    return `${arrange(await Promise.all(this.#panels.map(draw))).svg.source}\n`;
  }

  /** Writes `svg()` to a file whose name ends in `.svg`. This needs `--allow-write`. */
  async save(path: string | URL): Promise<void> {
    noSurplus("save", arguments, 1);
    checkPath(path);
    if (!/\.svg$/i.test(String(path))) {
      throw new InputError(
        `a figure is saved as SVG, so its name must end in .svg, but is ${path}`,
      );
    }
    await writeAtomically(path, await this.svg());
  }
}
