/** Fields of colour. Plot's own raster needs a canvas, so these are small PNGs inside the SVG. */

import { Buffer } from "node:buffer";
import type { Markish } from "./libraries.ts";
import { type Bar, BLUE, type Frame, INK, type Layer, ORANGE, PURPLE } from "./panel.ts";
import type { Ramp, Scale, Style } from "./panel.ts";
import { indexedPng, pngUrl } from "./png.ts";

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

/** Blue, through the given colour and opacity, to orange. */
function through(colour: string, opacity: number): Ramp {
  return (t) => {
    const end = [...channels(t < 0.5 ? BLUE : ORANGE), 255], share = Math.abs(2 * t - 1);
    return [...channels(colour), 255 * opacity].map((middle, c) =>
      middle + share * (end[c] - middle)
    );
  };
}

/** Opaque, so that a lone pixel shows. */
export const SOLID: Ramp = through(PURPLE, 1);

/** Like DIVERGING, but for dots, which must show at 0 too. */
export const THROUGH_GREY: Ramp = through(INK, 0.5);

/** Cells of a rectangle. */
export interface Field {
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

/** The cells as an image, whose colour 0 is transparent. */
function imageUrl({ columns, values, ramp }: Pick<Field, "columns" | "values" | "ramp">): string {
  const palette = Array.from({ length: LEVELS }, (_, k) => ramp(k / (LEVELS - 1)).map(Math.round));
  const level = (t: number): number => 1 + Math.round(Math.min(Math.max(t, 0), 1) * (LEVELS - 1));
  return pngUrl(indexedPng(columns, Uint8Array.from(values, level), [[0, 0, 0, 0], ...palette]));
}

/** The whole of a ramp, as an image one pixel high. */
export function rampUrl(ramp: Ramp): string {
  const values = new Float64Array(LEVELS).map((_, k) => k / (LEVELS - 1));
  return imageUrl({ columns: LEVELS, values, ramp });
}

const isEven = (scale: Scale): boolean =>
  [0.25, 0.5].every((t) =>
    Math.abs(scale.apply((1 - t) * scale.invert(0) + t * scale.invert(1)) - t) < 1e-3
  );

const RESAMPLED = 240;

/** An image can only be stretched evenly, so on other axes the cells are laid out anew. */
function fitted(field: Field, frame: Frame): Field {
  if (isEven(frame.x) && isEven(frame.y)) return field;
  const cells = (scale: Scale, [from, to]: Field["x"], count: number): number[] =>
    Array.from({ length: RESAMPLED }, (_, k) => {
      const cell = Math.floor(count * (scale.invert((k + 0.5) / RESAMPLED) - from) / (to - from));
      return cell >= 0 && cell < count ? cell : NaN;
    });
  const across = cells(frame.x, field.x, field.columns), up = cells(frame.y, field.y, field.rows);
  const values = Float64Array.from(
    up.flatMap((j) => across.map((i) => field.values[i + field.columns * j] ?? NaN)),
  );
  const [x, y] = [frame.x, frame.y].map((scale) => [scale.invert(0), scale.invert(1)] as const);
  return { ...field, columns: RESAMPLED, rows: RESAMPLED, values, x, y };
}

export function fieldMark(frame: Frame, given: Field): Markish {
  const { Plot, document } = frame, field = fitted(given, frame);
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
      const viewBox = [x, y, width, height].join(" ");
      const window = make("svg", { x, y, width, height, viewBox, overflow: "hidden" });
      window.appendChild(make("image", {
        width: 1,
        height: 1,
        transform: `matrix(${x1 - x0},0,0,${y1 - y0},${x0},${y0})`,
        preserveAspectRatio: "none",
        "image-rendering": field.smooth ? "auto" : "pixelated",
        href: imageUrl(field),
      }));
      return window;
    },
  });
}

/** The entry for a legend that explains a ramp. */
export const colourBar = (ramp: Ramp, ticks: Bar["ticks"], label?: string): Style[] =>
  ticks.length > 0 ? [{ label, colour: INK, bar: { ramp, ticks } }] : [];

export function raster(field: Field, ticks: Bar["ticks"], label?: string): Layer {
  return {
    points: [],
    legend: colourBar(field.ramp, ticks, label),
    marks: (frame) => fieldMark(frame, field),
  };
}
