/** Plot and a DOM for it, loaded when the first figure is drawn and never before. */
// deno-lint-ignore-file no-import-prefix

import type * as PlotModule from "npm:@observablehq/plot@0.6.19";

/** The module Observable Plot. */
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
  setAttribute(name: string, value: string): void;
  appendChild(child: Node): void;
}

export interface Libraries {
  Plot: Plot;
  document: { createElementNS(namespace: string, name: string): Node };
}

export async function libraries(): Promise<Libraries> {
  const [Plot, { parseHTML }] = await Promise.all([
    import("npm:@observablehq/plot@0.6.19"),
    import("npm:linkedom@0.18.15"),
  ]);
  const { document } = parseHTML("<html></html>") as unknown as Libraries;
  return { Plot, document };
}
