/** What the plot helpers return. */

import { InputError, noSurplus } from "../errors.ts";
import { checkPath, writeAtomically } from "../io/write/atomic.ts";
import { toPng } from "./chart/bitmap.ts";
import { draw, type Picture } from "./chart/draw.ts";
import type { PlotOptions } from "./chart/libraries.ts";
import { arrange, type Drawing } from "./chart/sheet.ts";
import { checkLogarithms } from "./options.ts";
import type { Frame, View } from "./view.ts";

/**
 * One or more panels. A figure draws itself in a notebook, and can be saved anywhere.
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
  #panels: Picture[];

  /** @internal */
  constructor(panels: readonly Picture[], options: PlotOptions) {
    this.#panels = panels.map((panel) => {
      if ("describe" in panel) return panel;
      checkLogarithms(panel, options);
      return { ...panel, options: { ...panel.options, ...options } };
    });
  }

  /** @internal */
  get panels(): Picture[] {
    return this.#panels;
  }

  /** @internal */
  get view(): View {
    const titles = this.#panels.map((panel) =>
      "describe" in panel ? panel.title : panel.options?.title ?? panel.title
    );
    const title = `Figure: ${[...new Set(titles)].join("; ")}`;
    return { title, bare: true, blocks: [{ panels: () => this.#panels }] };
  }

  async #drawing(): Promise<Drawing> {
    return arrange(await Promise.all(this.#panels.map(draw)));
  }

  /** A standalone SVG document. It has no background, and suits light and dark pages alike. */
  async svg(): Promise<string> {
    noSurplus("svg", arguments, 0);
    return `${(await this.#drawing()).svg.source}\n`;
  }

  /** A PNG file's bytes, on white. Loading its fonts needs `--allow-read`. */
  async png(): Promise<Uint8Array> {
    noSurplus("png", arguments, 0);
    return new Uint8Array(await toPng(await this.#drawing()));
  }

  /** Writes `svg()` or `png()`, as the name's ending says. This needs `--allow-write`. */
  async save(path: string | URL): Promise<void> {
    noSurplus("save", arguments, 1);
    checkPath(path);
    const [, type] = /\.(svg|png)$/i.exec(String(path)) ?? [];
    if (!type) throw new InputError(`a figure's name must end in .svg or .png, but is ${path}`);
    await writeAtomically(path, await (type.toLowerCase() === "svg" ? this.svg() : this.png()));
  }
}

/** A figure that is one frame of several, over which a notebook can slide. */
export class Player extends Figure {
  #frames: Frame[];
  #still: number;

  constructor(frames: readonly Frame[], still: number, options: PlotOptions) {
    super(frames[still].panels, options);
    this.#frames = frames.map(({ label, panels }) => ({
      label,
      panels: new Figure(panels, options).panels,
    }));
    this.#still = still;
  }

  override get view(): View {
    return { ...super.view, blocks: [{ frames: this.#frames, still: this.#still }] };
  }
}
