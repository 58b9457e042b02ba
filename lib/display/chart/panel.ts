/**
 * A panel is one pair of axes and what lies on them. It is described here, and drawn in draw.ts.
 */

import type { Libraries, Markish, PlotOptions } from "./libraries.ts";

/**
 * An image cannot know its page's theme, so every colour has a contrast of 3 or more on both white
 * and near-black. The hues are Okabe and Ito's, and series differ in shape as well.
 */
export const INK = "#797e87";
export const BLUE = "#2587d0";
export const ORANGE = "#cc8400";
export const GREEN = "#009e73";
export const RED = "#dc5a1e";
export const PURPLE = "#c26ba0";

export type Point = readonly [x: number, y: number];

export type Marker = "circle" | "ring" | "diamond" | "square" | "triangle" | "times" | "speck";

/** From 0…1 to red, green, blue and opacity, each 0…255. */
export type Ramp = (t: number) => number[];

/** A scale of colour, with words at some places from 0 to 1 along it. */
export interface Bar {
  ramp: Ramp;
  ticks: readonly (readonly [number, string])[];
}

export interface Style {
  /** Its entry in the legend, if it has one. */
  label?: string;
  colour: string;
  /** A pattern of dashes, or true for a solid line. */
  line?: true | string;
  marker?: Marker;
  /** Whether it fills a region. */
  area?: boolean;
  opacity?: number;
  /** The width of a line. */
  width?: number;
  /** Its entry in the legend is this bar. */
  bar?: Bar;
}

const COLOURS = [BLUE, ORANGE, GREEN, PURPLE, RED, INK];
const MARKERS: Marker[] = ["circle", "diamond", "square", "triangle", "times"];
const DASHES = [true, "7 3", "2 3", "9 3 2 3"] as const;

/** The look of the k-th of several series. */
export const series = (k: number): { colour: string; marker: Marker; line: true | string } => ({
  colour: COLOURS[k % COLOURS.length],
  marker: MARKERS[k % MARKERS.length],
  line: DASHES[k % DASHES.length],
});

export interface Axis {
  label: string;
  /** Default: wide enough for every layer's points. */
  domain?: readonly [number, number];
  /**
   * `exponent` is a linear axis of logarithms, for what would overflow. `count` is whole numbers.
   */
  type?: "linear" | "log" | "exponent" | "count";
}

/** An axis as it was laid out: the frame spans 0 to 1. */
export interface Scale {
  apply(value: number): number;
  invert(fraction: number): number;
}

export interface Frame extends Libraries {
  x: Scale;
  y: Scale;
}

export interface Layer {
  /** What the axes must make room for. A NaN asks nothing of its axis. */
  points: readonly Point[];
  legend: readonly Style[];
  marks(frame: Frame): Markish;
}

export interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  layers: (Layer | false | null)[];
  /** The height of the frame over its width. By default the panel has a fixed height. */
  aspect?: number;
  /** Default: two fit side by side in a notebook. */
  width?: number;
  /** The user's own, which override ours. */
  options?: PlotOptions;
}

export const layersOf = ({ layers }: Panel): Layer[] => layers.filter(Boolean) as Layer[];
