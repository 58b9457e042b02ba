/** A panel as SVG: a title, Plot's drawing and a legend. All its looks are attributes, not CSS. */

import { printable } from "../format.ts";
import { type Attributes, type Child, element, type Markup } from "../markup.ts";
import { layOut, textWidth } from "./axes.ts";
import { lineMark, markerMark } from "./layers.ts";
import { type Libraries, libraries, type Node, type PlotOptions } from "./libraries.ts";
import { INK, type Layer, type Panel, type Scale, type Style } from "./panel.ts";

interface Drawing {
  svg: Markup;
  width: number;
  height: number;
}

const WIDTH = 390, FRAME_HEIGHT = 190, LINE = 17;
const GEOMETRY = /^(d|transform|viewBox|c?[xy][12]?|width|height)$/;

/** Plot's nodes as markup, to a tenth of a pixel. linkedom's own output is not always valid XML. */
function serialize(node: Node): Child {
  if (node.nodeType === 3) return node.textContent;
  if (node.nodeType !== 1 || node.localName === "style") return null;
  const attributes: Attributes = {};
  for (const { name, value } of node.attributes) {
    if (name.startsWith("aria-") || name === "class" || name === "xmlns") continue;
    attributes[name] = GEOMETRY.test(name)
      ? value.replace(/\d+\.\d{3,}(e-?\d+)?/g, (digits) => String(+(+digits).toFixed(1)))
      : value;
  }
  // linkedom lowers the case of names, which XML does not forgive.
  const name = node.localName.replace("clippath", "clipPath");
  return element(name, attributes, ...node.childNodes.map(serialize));
}

function render({ Plot, document }: Libraries, options: PlotOptions): Child {
  const node: Node = Plot.plot({ ...options, document });
  // Asked for a legend of its own, Plot wraps the drawing in HTML.
  const svg = node.localName === "svg"
    ? node
    : node.childNodes.findLast((n) => n.localName === "svg")!;
  svg.setAttribute("font-size", "11");
  return serialize(svg);
}

function legend(tools: Libraries, styles: Style[], left: number, width: number): [Child, number] {
  const { Plot } = tools;
  let x = left, y = LINE / 2;
  const marks = styles.flatMap((style) => {
    const label = printable(style.label!, Math.floor((width - left - 30) / 6));
    const sample = style.line ? 22 : 11, needed = sample + 5 + textWidth(label);
    if (x > left && x + needed > width) [x, y] = [left, y + LINE];
    const start = x, { colour: fill, opacity: fillOpacity } = style;
    x += needed + 13;
    const box = { x1: start, x2: start + sample, y1: y - 5, y2: y + 5 };
    return [
      style.area ? Plot.rect([0], { ...box, fill, fillOpacity }) : null,
      style.line ? lineMark(Plot, [[start, y], [start + sample, y]], style) : null,
      style.marker ? markerMark(Plot, [[start + sample / 2, y]], style) : null,
      Plot.text([[start + sample + 5, y]], { text: () => label, textAnchor: "start" }),
    ];
  });
  if (marks.length === 0) return [null, 0];
  const height = y + LINE / 2, identity = { type: "identity", axis: null } as const;
  return [render(tools, { width, height, margin: 0, x: identity, y: identity, marks }), height];
}

/** Lines of text that fit `width`, set downwards from 0. */
function words(text: unknown, width: number, bold: boolean): [Child, number] {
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

function document(width: number, height: number, children: Child[]): Drawing {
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

const moved = (x: number, y: number, child: Child): Child =>
  child && element("g", { transform: `translate(${x},${y})` }, child);

export async function draw(panel: Panel): Promise<Drawing> {
  const tools = await libraries(), { Plot } = tools;
  const { title = panel.title, subtitle, caption, marks = [], ...user } = panel.options ?? {};
  const layers = panel.layers.filter(Boolean) as Layer[];
  const values = (k: number): number[] => layers.flatMap(({ points }) => points.map((p) => p[k]));
  const { aspect, width: usual = WIDTH } = panel, asked = user.width ?? usual;
  const marginTop = 9, marginBottom = 38;

  // With an aspect it is the frame that has a fixed size, and the panel grows to hold its labels.
  const frameWidth = asked - 66;
  const frameHeight = aspect ? Math.round(frameWidth * aspect) : FRAME_HEIGHT;
  const height = user.height ?? frameHeight + marginTop + marginBottom;
  const y = layOut(panel.y, values(1), height - marginTop - marginBottom, false, user.y);
  const marginLeft = Math.ceil(Math.max(y.labelWidth, aspect ? 14 : 30)) + 26;
  const x = layOut(panel.x, values(0), aspect ? frameWidth : asked - marginLeft - 16, true, user.x);
  const marginRight = Math.ceil(Math.max(x.labelWidth / 2, aspect ? 10 : 16));
  const width = user.width ?? (aspect ? marginLeft + frameWidth + marginRight : usual);

  const unit = ({ type, domain, exponent, constant }: typeof x.options): Scale =>
    Plot.scale({ x: { type, domain, exponent, constant, range: [0, 1] } }) as Scale;
  const frame = { ...tools, x: unit(x.options), y: unit(y.options) };
  const drawing = render(tools, {
    ...user.margin === undefined && { marginTop, marginRight, marginBottom, marginLeft },
    grid: !panel.aspect,
    ...user,
    width,
    height,
    x: x.options,
    y: y.options,
    marks: [Plot.frame({ strokeOpacity: 0.45 }), layers.map((layer) => layer.marks(frame)), marks],
  });

  const styles = layers.flatMap((layer) => layer.legend).filter(({ label }) => label);
  const distinct = [...new Map(styles.map((style) => [style.label, style])).values()];
  const parts: [Child, number][] = [
    words(title, width, true),
    words(subtitle, width, false),
    [drawing, height + 3],
    legend(tools, distinct, Math.min(marginLeft, 26), width),
    words(caption, width, false),
  ];
  let top = 0;
  const stacked = parts.map(([child, size]) => moved(0, (top += size) - size, child));
  return document(width, top + 2, stacked);
}

/** Several drawings as one, in rows no wider than a notebook. */
export function arrange(drawings: readonly Drawing[]): Drawing {
  let x = 0, y = 0, width = 0, height = 0;
  const placed = drawings.map((drawing) => {
    if (x > 0 && x + drawing.width > 2 * WIDTH + 40) [x, y] = [0, height + 12];
    const child = moved(x, y, drawing.svg);
    width = Math.max(width, x + drawing.width);
    height = Math.max(height, y + drawing.height);
    x += drawing.width + 12;
    return child;
  });
  return document(width, height, placed);
}
