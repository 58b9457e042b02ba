/** Fields of colour. Plot's own raster needs a canvas, so these are small PNGs inside the SVG. */

import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import type { Markish } from "./libraries.ts";
import { BLUE, type Frame, type Layer, ORANGE, PURPLE, type Style } from "./panel.ts";

/** From 0…1 to red, green, blue and opacity, each 0…255. */
type Ramp = (t: number) => number[];

const channels = (hex: string): number[] => [...Buffer.from(hex.slice(1), "hex")];

/** Blue, through the page's own colour, to orange. */
export const DIVERGING: Ramp = (t) => {
  return [...channels(t < 0.5 ? BLUE : ORANGE), 255 * Math.abs(2 * t - 1)];
};

/**
 * The place on that ramp of a value from −1 to 1. It leaves the middle fast, so weak values show.
 */
export const signed = (x: number): number => 0.5 + 0.5 * Math.sign(x) * Math.abs(x) ** 0.6;

/** From faint to full. */
export const FADING: Ramp = (t) => [...channels(BLUE), 25 + 230 * t];

/** Blue, through purple, to orange; opaque so that a lone pixel shows. */
export const SOLID: Ramp = (t) => {
  const [end, middle] = [t < 0.5 ? BLUE : ORANGE, PURPLE].map(channels);
  const share = Math.abs(2 * t - 1);
  return [...middle.map((channel, c) => channel + share * (end[c] - channel)), 255];
};

/** Cells of a rectangle. */
interface Field {
  columns: number;
  rows: number;
  /** A row at a time from y[0], each from x[0]. Values are clamped to 0…1, and NaN is blank. */
  values: Float64Array;
  x: readonly [number, number];
  y: readonly [number, number];
  ramp: Ramp;
  /** Whether the cells blend into each other. */
  smooth?: boolean;
}

const LEVELS = 127;

function chunk(type: string, data: Uint8Array): Buffer {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** An indexed PNG, whose colour 0 is transparent. */
function png({ columns, rows, values, ramp }: Field): string {
  const palette = Array.from({ length: LEVELS }, (_, k) => ramp(k / (LEVELS - 1)).map(Math.round));
  palette.unshift([0, 0, 0, 0]);
  // Each line begins with a byte that names its filter: 0 for none.
  const lines = new Uint8Array((columns + 1) * rows);
  values.forEach((value, k) => {
    const level = 1 + Math.round(Math.min(Math.max(value, 0), 1) * (LEVELS - 1));
    lines[k + 1 + Math.floor(k / columns)] = level || 0;
  });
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
  ]).toString("base64");
}

export function fieldMark({ Plot, document }: Frame, field: Field): Markish {
  // Any mark will do, since we draw in its place.
  return Plot.frame({
    render(_index, scales, _values, dimensions) {
      const [x0, x1] = field.x.map((x) => scales.x!(x));
      const [y0, y1] = field.y.map((y) => scales.y!(y));
      const { marginLeft: x, marginTop: y, marginRight, marginBottom } = dimensions;
      const width = dimensions.width - x - marginRight;
      const height = dimensions.height - y - marginBottom;
      const make = (name: string, attributes: Record<string, unknown>) => {
        const node = document.createElementNS("http://www.w3.org/2000/svg", name);
        for (const key in attributes) node.setAttribute(key, String(attributes[key]));
        return node;
      };
      // A nested <svg> clips what the user's own domains leave outside the frame.
      const window = make("svg", { x, y, width, height, viewBox: [x, y, width, height].join(" ") });
      window.appendChild(make("image", {
        width: 1,
        height: 1,
        transform: `matrix(${x1 - x0},0,0,${y1 - y0},${x0},${y0})`,
        preserveAspectRatio: "none",
        "image-rendering": field.smooth ? "auto" : "pixelated",
        href: `data:image/png;base64,${png(field)}`,
      }));
      return window;
    },
  });
}

/** Entries for a legend: the ramp's colour at each of the given places. */
export function swatches(ramp: Ramp, places: readonly (readonly [number, string])[]): Style[] {
  return places.map(([t, label]) => {
    const [red, green, blue, alpha] = ramp(t).map(Math.round);
    return { label, area: true, colour: `rgb(${red},${green},${blue})`, opacity: alpha / 255 };
  });
}

export function raster(field: Field, places: readonly (readonly [number, string])[]): Layer {
  return {
    points: [],
    legend: swatches(field.ramp, places),
    marks: (frame) => fieldMark(frame, field),
  };
}
