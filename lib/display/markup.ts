/** HTML and SVG from pieces. A string is always text: only `element` makes markup. */

import { printable } from "./format.ts";

export interface Markup {
  readonly source: string;
}

export type Child = Markup | string | false | null | undefined;
export type Attributes = Record<string, string | number | boolean | undefined>;

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

const escape = (text: string): string => printable(text).replace(/[&<>"']/g, (c) => ENTITIES[c]);

/** The shapes of SVG, which may close themselves, and the one void element of HTML that we use. */
const EMPTY = ["path", "circle", "line", "rect", "image", "meta"];

const written = (attributes: Attributes): string =>
  Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => ` ${key}='${value === true ? "" : escape(String(value))}'`).join("");

export function element(name: string, attributes: Attributes, ...children: Child[]): Markup {
  const inside = children
    .map((child) => typeof child === "string" ? escape(child) : child ? child.source : "").join("");
  const closed = inside === "" && EMPTY.includes(name);
  return { source: `<${name}${written(attributes)}${closed ? "/>" : `>${inside}</${name}>`}` };
}

/**
 * SVG as an image. Viewers of untrusted notebooks strip an inline <svg> down to its words, but they
 * keep an <img>, inside which no script can run and no id can clash with another figure's.
 */
export function image(svg: Markup, alt: string, { isPaired, ...more }: Attributes = {}): Markup {
  const url = `data:image/svg+xml,${svg.source.replace(/[%#&">]/g, encodeURIComponent)}`;
  // In a narrow window two panels shrink a little, before they stop sharing a row.
  const fit = isPaired ? ";max-width:min(100%,max(50% - 13px,320px))" : "";
  const style = `display:inline-block;max-width:100%;vertical-align:top;margin:0 12px 10px 0${fit}`;
  return { source: `<img alt="${escape(alt)}" style="${style}" src="${url}"${written(more)}/>` };
}
