/** A drawing as a PNG, for LaTeX and whatever else takes neither HTML nor SVG. */
// deno-lint-ignore-file no-import-prefix

import { colourPng } from "./png.ts";
import type { Drawing } from "./sheet.ts";

/** Pixels to each of the drawing's own: sharp in print, and still some tens of kB. */
const ZOOM = 1.5;
/** Enough for the edges of lines and letters, and for a ramp. Fewer make a smaller file. */
const COLOURS = { lines: 32, fields: 112 };
const FONTS = ["DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono"];

/** The fonts come with us, so that a figure is the same on every machine. */
async function load() {
  const [{ initWasm, Resvg }] = await Promise.all([
    import("npm:@resvg/resvg-wasm@2.6.2"),
    // The package has no code, but this makes Deno fetch it.
    import("npm:dejavu-fonts-ttf@2.37.3/package.json", { with: { type: "json" } }),
  ]);
  const read = (file: string) => Deno.readFile(new URL(import.meta.resolve(file)));
  await initWasm(await read("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm"));
  const files = FONTS.map((name) => read(`npm:dejavu-fonts-ttf@2.37.3/ttf/${name}.ttf`));
  return { Resvg, fontBuffers: await Promise.all(files) };
}

let loading: ReturnType<typeof load> | undefined;

/**
 * resvg 2.6 panics at a clipped group that lies far off the canvas, or far inside another clipped
 * one. So only the frames clip, and each such group gets an unseen speck at the origin.
 */
const tamed = (svg: string): string =>
  svg.replace(/<svg (?![^>]*overflow=)/g, "<svg overflow='visible' ")
    .replace(/<g [^>]*clip-path=[^>]*>/g, "$&<rect width='1' height='1' fill-opacity='0'/>")
    .replaceAll("image-rendering='pixelated'", "image-rendering='optimizeSpeed'");

/** The drawing on white. */
export async function toPng({ svg }: Drawing): Promise<Uint8Array> {
  const { Resvg, fontBuffers } = await (loading ??= load());
  const renderer = new Resvg(tamed(svg.source), {
    background: "white",
    fitTo: { mode: "zoom", value: ZOOM },
    font: { fontBuffers, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" },
  });
  const image = renderer.render();
  try {
    const colours = svg.source.includes("<image") ? COLOURS.fields : COLOURS.lines;
    return colourPng(image.width, image.pixels, colours);
  } finally {
    image.free();
    renderer.free();
  }
}
