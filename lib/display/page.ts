/** A value as a web page that needs nothing else: no script, no other file, no network. */

import { toHtml } from "./html.ts";
import { element } from "./markup.ts";
import { headline, toText } from "./text.ts";
import { viewOf } from "./views/mod.ts";

export async function htmlPage(value: unknown): Promise<string> {
  const view = viewOf(value) ??
    { title: "", bare: true, blocks: [{ verbatim: toText(value).split("\n") }] };
  const head = element(
    "head",
    {},
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("meta", { name: "color-scheme", content: "light dark" }),
    element("title", {}, headline(view) || "polyarnoldi"),
  );
  const style = "max-width:860px;margin:2em auto;padding:0 1em";
  const body = element("body", { style }, await toHtml(view));
  return `<!DOCTYPE html>\n${element("html", { lang: "en" }, head, body).source}\n`;
}
