/** Plot and a DOM for it, loaded when the first figure is drawn and never before. */
// deno-lint-ignore-file no-import-prefix

import type * as PlotModule from "npm:@observablehq/plot@0.6.19";
import { colourPng, pngUrl } from "./png.ts";

/**
 * Observable Plot as a module, which `deno doc --lint` would otherwise take for a private type of ours.
 * @internal
 */
export type Plot = typeof PlotModule;
/** The options of `Plot.plot`. */
export type PlotOptions = PlotModule.PlotOptions;
/** Anything that Plot takes as a mark. */
export type Markish = PlotModule.Markish;
export type ScaleOptions = PlotModule.ScaleOptions;

/** What we use of a DOM node. Deno has no DOM types. */
export interface Node {
  nodeType: number;
  localName: string;
  textContent: string;
  attributes: Iterable<{ name: string; value: string }>;
  childNodes: Node[];
  /** Of a drawing by Plot, the scales that it used. */
  scale(name: string): PlotModule.Scale | undefined;
  getAttribute(name: string): string;
  setAttribute(name: string, value: string): void;
  appendChild(child: Node): void;
}

export interface Libraries {
  Plot: Plot;
  document: {
    createElement(name: string): unknown;
    createElementNS(namespace: string, name: string): Node;
  };
  /** Red, green, blue and opacity, each 0…255, of any colour of CSS. */
  channels(colour: string): number[];
}

/** As much of a canvas as Plot's raster mark uses. Its legends use one too, but we drop those. */
function canvas(channels: Libraries["channels"]): unknown {
  let image = { width: 1, data: new Uint8ClampedArray(4) };
  const context = {
    createImageData: (width: number, height: number) => ({
      width,
      data: new Uint8ClampedArray(4 * width * height),
    }),
    putImageData: (given: typeof image) => image = given,
    // It reads a colour by painting a pixel with it.
    fillStyle: "black",
    clearRect() {},
    fillRect() {},
    getImageData: (): object => ({ data: channels(context.fillStyle) }),
  };
  return { getContext: () => context, toDataURL: () => pngUrl(colourPng(image.width, image.data)) };
}

export async function libraries(): Promise<Libraries> {
  const [Plot, { parseHTML }, { rgb }] = await Promise.all([
    import("npm:@observablehq/plot@0.6.19"),
    import("npm:linkedom@0.18.15"),
    import("npm:d3-color@3.1.0"),
  ]);
  const { document } = parseHTML("<html></html>") as unknown as Libraries;
  const channels = (colour: string): number[] => {
    const { r, g, b, opacity } = rgb(colour);
    return [r, g, b, 255 * opacity].map((channel) => channel || 0);
  };
  const create = document.createElement.bind(document);
  document.createElement = (name) => name === "canvas" ? canvas(channels) : create(name);
  return { Plot, document, channels };
}
