/** A view in each of the forms that a notebook stores, of which a viewer picks the best it knows. */

import { Buffer } from "node:buffer";
import { toPng } from "./chart/bitmap.ts";
import { arrange, type Band, type Drawing, stack } from "./chart/sheet.ts";
import { toHtml } from "./html.ts";
import { element } from "./markup.ts";
import { viewText } from "./text.ts";
import type { View } from "./view.ts";

type Bundle = Record<string, string>;

const TYPE = { size: 11, advance: 6.63, line: 15, columns: 118 };

/** Text as a terminal would show it, and the width that it takes. */
function typed(text: string): [Band, number] {
  const fold = new RegExp(`.{1,${TYPE.columns}}(?: |$)|.{${TYPE.columns}}`, "gu");
  const lines = text.split("\n").flatMap((line) => line.match(fold) ?? []);
  const font = { "font-family": "DejaVu Sans Mono", "font-size": TYPE.size, fill: "black" };
  const set = lines.map((line, k) =>
    element("text", { y: (k + 1) * TYPE.line, "xml:space": "preserve" }, line)
  );
  const width = TYPE.advance * Math.max(...lines.map(({ length }) => length));
  return [[element("g", font, ...set), (lines.length + 1) * TYPE.line], Math.ceil(width)];
}

/** A viewer that takes the image drops the text, so the image has to hold both. */
function likeness(view: View, drawings: Drawing[]): Drawing {
  const figures = arrange(drawings);
  if (view.bare) return figures;
  const [text, width] = typed(viewText(view));
  return stack(Math.max(width, figures.width), [text, [figures.svg, figures.height]]);
}

/** Without an image, for what is soon replaced. */
export async function lightBundle(view: View, seen: Drawing[] = []): Promise<Bundle> {
  return { "text/html": (await toHtml(view, seen)).source, "text/plain": viewText(view) };
}

export async function bundle(view: View): Promise<Bundle> {
  const seen: Drawing[] = [], forms = await lightBundle(view, seen);
  if (seen.length === 0) return forms;
  const drawing = likeness(view, seen);
  try {
    return { ...forms, "image/png": Buffer.from(await toPng(drawing)).toString("base64") };
  } catch {
    // An export is not worth the display, and with Inkscape nbconvert takes SVG too.
    return { ...forms, "image/svg+xml": drawing.svg.source };
  }
}
