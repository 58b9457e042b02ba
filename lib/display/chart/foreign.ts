/** Figures that the user describes to Plot. We supply what a browser would, and the legend. */

import { number } from "../format.ts";
import { legend } from "./legend.ts";
import { type Libraries, libraries, type Node, type PlotOptions } from "./libraries.ts";
import { INK, type Style } from "./panel.ts";
import { type Drawing, plotted, serialize, stack, words } from "./sheet.ts";

/** A figure that is not one of our panels. */
export interface Foreign {
  title: string;
  describe(Plot: Libraries["Plot"]): PlotOptions;
}

const nameOf = (value: unknown): string =>
  typeof value === "number"
    ? number(value, 3).replace(/^-/, "−")
    : value instanceof Date
    ? value.toISOString().slice(0, 10)
    : String(value);

/** The legend of a drawing's colour scale: a bar, or a sample for each category. */
export function colourLegend({ channels }: Libraries, node: Node, options: PlotOptions): Style[] {
  const scale = node.scale("color");
  if (!scale || scale.type === "identity" || options.color?.legend === false) return [];
  const domain = [...scale.domain ?? []];
  const { tickFormat } = options.color ?? {};
  const name = (value: unknown, k: number): string =>
    typeof tickFormat === "function" ? String(tickFormat(value, k)) : nameOf(value);
  if (scale.type === "ordinal") {
    return domain.map((value, k) => ({
      label: name(value, k),
      colour: scale.apply(value),
      area: true,
    }));
  }
  const label = options.color?.label ?? undefined;
  if (scale.type === "threshold") {
    const colours = [...scale.range ?? []], last = colours.length - 1;
    const ramp = (t: number) => channels(colours[Math.min(Math.floor(t * colours.length), last)]);
    const ticks = domain.map((value, k) => [(k + 1) / colours.length, name(value, k)] as const);
    return [{ label, colour: INK, bar: { ramp, ticks } }];
  }
  const [low, high] = [+domain[0], +domain.at(-1)];
  const at = (t: number): number =>
    scale.type!.endsWith("log") && low * high > 0
      ? low * (high / low) ** t
      : low + t * (high - low);
  const ticks = [0, 0.5, 1].map((t, k) =>
    [t, name(domain[0] instanceof Date ? new Date(at(t)) : at(t), k)] as const
  );
  return [{ label, colour: INK, bar: { ramp: (t) => channels(scale.apply(at(t))), ticks } }];
}

export async function drawForeign({ describe }: Foreign): Promise<Drawing> {
  const tools = await libraries();
  const { title, subtitle, caption, ...options } = describe(tools.Plot);
  const margins = options.margin === undefined &&
    { marginTop: 26, marginLeft: 54, marginBottom: 36 };
  const node = plotted(tools, { width: 600, ...margins, ...options });
  const [width, height] = ["width", "height"].map((name) => Math.ceil(+node.getAttribute(name)));
  return stack(width, [
    words(title, width, true),
    words(subtitle, width),
    [serialize(node), height + 3],
    ...legend(tools, colourLegend(tools, node, options), 26, width),
    words(caption, width),
  ]);
}
