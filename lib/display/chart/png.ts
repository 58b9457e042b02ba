/** PNG files with a palette, which are a fraction of the size of those in full colour. */

import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";

/** Red, green, blue and opacity, each 0…255. */
export type Colour = readonly number[];

function chunk(type: string, data: Uint8Array): Buffer {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** Each of `pixels` is a place in the palette. They come a row at a time, from the top. */
export function indexedPng(columns: number, pixels: Uint8Array, palette: Colour[]): Buffer {
  const rows = pixels.length / columns;
  // Each line begins with a byte that names its filter: 0 for none.
  const lines = new Uint8Array((columns + 1) * rows);
  for (let i = 0; i < rows; i++) {
    lines.set(pixels.subarray(i * columns, (i + 1) * columns), i * (columns + 1) + 1);
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(columns, 0);
  header.writeUInt32BE(rows, 4);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("PLTE", Uint8Array.from(palette.flatMap((colour) => colour.slice(0, 3)))),
    chunk("tRNS", Uint8Array.from(palette, (colour) => colour[3])),
    chunk("IDAT", deflateSync(lines)),
    chunk("IEND", new Uint8Array()),
  ]);
}

const separation = (a: Colour, b: Colour): number =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 + (a[3] - b[3]) ** 2;

/**
 * A picture in full colour, four bytes a pixel. The palette begins with the commonest colour, and
 * then takes whichever is served worst, weighted a little by how common it is.
 */
export function colourPng(
  columns: number,
  rgba: Uint8Array | Uint8ClampedArray,
  colours = 256,
): Buffer {
  const words = new Uint32Array(new Uint8Array(rgba).buffer), counts = new Map<number, number>();
  // Most of a figure is long runs of one colour.
  for (let start = 0, end = 1; start < words.length; start = end++) {
    while (words[end] === words[start]) end++;
    counts.set(words[start], (counts.get(words[start]) ?? 0) + end - start);
  }
  const shades = [...counts].map(([word, count]) => {
    const colour = [0, 8, 16, 24].map((shift) => (word >>> shift) & 255);
    return { word, colour, weight: count ** 0.25, error: 2 ** 18, index: 0 };
  });
  const palette: Colour[] = [];
  while (palette.length < Math.min(colours, shades.length)) {
    const { colour } = shades.reduce((a, b) => b.weight * b.error > a.weight * a.error ? b : a);
    for (const shade of shades) {
      const error = separation(shade.colour, colour);
      if (error < shade.error) [shade.error, shade.index] = [error, palette.length];
    }
    palette.push(colour);
  }
  const places = new Map(shades.map(({ word, index }) => [word, index]));
  const pixels = new Uint8Array(words.length);
  for (let k = 0; k < words.length; k++) {
    pixels[k] = words[k] === words[k - 1] ? pixels[k - 1] : places.get(words[k])!;
  }
  return indexedPng(columns, pixels, palette);
}

export const pngUrl = (png: Buffer): string => `data:image/png;base64,${png.toString("base64")}`;
