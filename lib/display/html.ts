/**
 * A view as HTML. It takes the page's own colours, and still reads well with its styles stripped.
 */

import { altText, draw } from "./chart/draw.ts";
import { BLUE, GREEN, INK, ORANGE, RED } from "./chart/panel.ts";
import { arrange, type Drawing, WIDTH } from "./chart/sheet.ts";
import { counted } from "./format.ts";
import { type Child, element, image, type Markup } from "./markup.ts";
import { reel } from "./reel.ts";
import type { Block, Blocks, Table, Tone, View } from "./view.ts";

const ACCENTS: Record<Tone, string> = { plain: BLUE, good: GREEN, doubtful: ORANGE, bad: RED };

const paragraph = (style: string, ...children: Child[]): Markup =>
  element("p", { style: `margin:0 0 8px;max-width:790px;${style}` }, ...children);

function table({ head, rows, words = 0, more }: Table): Markup {
  const cell = (name: string, text: string, column: number): Markup => {
    const isWords = column >= head.length - words;
    const style = `padding:2px 10px;${isWords ? "text-align:left" : "white-space:nowrap"}`;
    return element(name, { style }, text);
  };
  const row = (name: string, cells: string[], style?: string): Markup =>
    element("tr", { style }, ...cells.map((text, column) => cell(name, text, column)));
  const style = "border-collapse:collapse;table-layout:auto;margin:0 0 10px;text-align:right;" +
    "font-size:12px;font-variant-numeric:tabular-nums;color:inherit;max-width:790px";
  return element(
    "div",
    { style: "overflow-x:auto" },
    element(
      "table",
      { style },
      element("thead", {}, row("th", head, `border-bottom:1px solid ${INK}`)),
      element("tbody", {}, ...rows.map((cells) => row("td", cells))),
    ),
    more > 0 && paragraph("", `… and ${counted(more, "more row")}`),
  );
}

async function block(item: Block, seen: Drawing[]): Promise<Markup> {
  if ("text" in item) return paragraph("", item.text);
  if ("facts" in item) return paragraph("opacity:0.8", item.facts.join(" · "));
  if ("table" in item) return table(item.table);
  if ("warning" in item) {
    const style = `padding:5px 10px;border-radius:4px;box-sizing:border-box;background:${ORANGE}26`;
    return paragraph(style, element("b", {}, "Warning: "), item.warning);
  }
  if ("verbatim" in item) {
    const lines = item.verbatim.map((line) => element("div", {}, element("tt", {}, line)));
    return element("div", { style: "margin:0 0 8px;white-space:pre-wrap" }, ...lines);
  }
  if ("section" in item) {
    const style = "cursor:pointer;display:list-item;margin:0 0 6px;opacity:0.8";
    const summary = element("summary", { style }, item.section);
    const inside = await blocks(item.blocks, item.open ? seen : []);
    return element("details", { open: item.open }, summary, ...inside);
  }
  if ("frames" in item) {
    const { frames, still } = item, drawings = [];
    for (const { panels } of frames) drawings.push(arrange(await Promise.all(panels.map(draw))));
    seen.push(drawings[still]);
    const alt = frames[still].panels.map(altText).join("; ");
    return reel(frames.map(({ label }) => label), drawings, still, alt);
  }
  const pictures = item.panels(), drawings = await Promise.all(pictures.map(draw));
  seen.push(...drawings);
  const images = drawings.map(({ svg, width }, k) =>
    image(svg, altText(pictures[k]), { isPaired: drawings.length > 1 && width <= WIDTH })
  );
  return element("div", { style: "max-width:840px" }, ...images);
}

async function blocks(items: Blocks, seen: Drawing[]): Promise<Markup[]> {
  const all = [];
  for (const item of items) if (item) all.push(await block(item, seen));
  return all;
}

/** The drawings that are not folded away are added to `seen`. */
export async function toHtml(
  { title, badge, tone = "plain", bare, ...view }: View,
  seen: Drawing[] = [],
): Promise<Markup> {
  const accent = ACCENTS[tone];
  const pill =
    `padding:1px 9px;border-radius:10px;border:1px solid ${accent};background:${accent}26`;
  const heading = !bare && paragraph(
    "font-size:15px",
    badge && element("b", { style: `${pill};font-size:13px;margin-right:4px` }, badge),
    badge && " ",
    element("b", {}, title),
  );
  const card = heading ? `border-left:3px solid ${accent};padding:2px 0 0 14px;` : "";
  const style = `${card}margin:6px 0;font:13px/1.5 system-ui,sans-serif;overflow-wrap:break-word`;
  // The classes keep MathJax away from dollar signs in users' text.
  const attributes = { class: "polyarnoldi tex2jax_ignore mathjax_ignore", style };
  return element("div", attributes, heading, ...await blocks(view.blocks, seen));
}
