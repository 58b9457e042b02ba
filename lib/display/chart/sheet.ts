/** SVG from Plot's nodes and from words, and drawings set together on one sheet. */

import { printable } from "../format.ts";
import { type Attributes, type Child, element, type Markup } from "../markup.ts";
import { textWidth } from "./axes.ts";
import type { Libraries, Node, PlotOptions } from "./libraries.ts";
import { INK } from "./panel.ts";

export interface Drawing {
  svg: Markup;
  width: number;
  height: number;
}

/** A part of a drawing that spans its width, and the height that it takes. */
export type Band = [content: Child, height: number];

/** The width of a panel: two fit side by side in a notebook. */
export const WIDTH = 390;
export const LINE = 17;

const GEOMETRY = /^(d|transform|viewBox|c?[xy][12]?|width|height)$/;

/** Plot's nodes as markup, to a tenth of a pixel. linkedom's own output is not always valid XML. */
export function serialize(node: Node): Child {
  if (node.nodeType === 3) return node.textContent;
  if (node.nodeType !== 1 || node.localName === "style") return null;
  const attributes: Attributes = {};
  for (const { name, value } of node.attributes) {
    if (name.startsWith("aria-") || name === "class" || name.startsWith("xmlns")) continue;
    attributes[name.replace("xlink:", "")] = GEOMETRY.test(name)
      ? value.replace(/\d+\.\d{3,}(e-?\d+)?/g, (digits) => String(+(+digits).toFixed(1)))
      : value;
  }
  // linkedom lowers the case of names, which XML does not forgive.
  const name = node.localName.replace("clippath", "clipPath");
  return element(name, attributes, ...node.childNodes.map(serialize));
}

/** Plot's drawing, without the legends that it would set around it in HTML. */
export function plotted({ Plot, document }: Libraries, options: PlotOptions): Node {
  const node: Node = Plot.plot({ ...options, document });
  const svg = node.localName === "svg"
    ? node
    : node.childNodes.findLast((child) => child.localName === "svg")!;
  svg.setAttribute("font-size", "11");
  return Object.assign(svg, { scale: node.scale });
}

/** Lines of text that fit `width`, set downwards from 0. */
export function words(text: unknown, width: number, bold = false): Band {
  const lines: string[] = [];
  for (const word of text ? printable(String(text), 400).split(" ") : []) {
    const longer = `${lines.at(-1)} ${word}`;
    const fits = lines.length > 0 && textWidth(longer) * (bold ? 1.2 : 1) <= width;
    lines[lines.length - (fits ? 1 : 0)] = fits ? longer : word;
  }
  const font = { "font-size": bold ? 12.5 : 11, "font-weight": bold ? 600 : undefined };
  const set = lines.map((line, k) => element("text", { y: 13 + k * LINE }, line));
  return [set.length > 0 && element("g", font, ...set), LINE * lines.length];
}

function sheet(width: number, height: number, children: Child[]): Drawing {
  const svg = element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "system-ui, sans-serif",
    color: INK,
    fill: "currentColor",
  }, ...children);
  return { svg, width, height };
}

export const moved = (x: number, y: number, child: Child): Child =>
  child && element("g", { transform: `translate(${x},${y})` }, child);

/** Bands, one below the other. */
export function stack(width: number, bands: readonly Band[]): Drawing {
  let top = 0;
  const placed = bands.map(([child, height]) => moved(0, (top += height) - height, child));
  return sheet(width, top + 2, placed);
}

/** Several drawings as one, in rows no wider than a notebook. */
export function arrange(drawings: readonly Drawing[]): Drawing {
  let x = 0, y = 0, width = 0, height = 0;
  const placed = drawings.map((drawing) => {
    if (x > 0 && x + drawing.width > 2 * WIDTH + 60) [x, y] = [0, height + 12];
    const child = moved(x, y, drawing.svg);
    width = Math.max(width, x + drawing.width);
    height = Math.max(height, y + drawing.height);
    x += drawing.width + 12;
    return child;
  });
  return sheet(width, height, placed);
}
