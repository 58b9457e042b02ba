/** What stands under a panel: samples of its series, and a bar for each scale of colour. */

import { printable } from "../format.ts";
import { element } from "../markup.ts";
import { textWidth } from "./axes.ts";
import { lineMark, markerMark } from "./layers.ts";
import type { Libraries } from "./libraries.ts";
import { type Bar, INK, type Style } from "./panel.ts";
import { rampUrl } from "./raster.ts";
import { type Band, LINE, moved, plotted, serialize } from "./sheet.ts";

const BAR = { width: 200, height: 8 };

function samples(tools: Libraries, styles: Style[], left: number, width: number): Band {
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
  const node = plotted(tools, { width, height, margin: 0, x: identity, y: identity, marks });
  return [serialize(node), height];
}

function colourBar(name: string, { ramp, ticks }: Bar, left: number, width: number): Band {
  const label = printable(name, 24), halves = ticks.map(([, text]) => textWidth(text) / 2);
  const start = Math.max(left + (label ? textWidth(label) + 8 : 0), halves[0] ?? 0);
  const length = Math.min(BAR.width, width - start - (halves.at(-1) ?? 0) - 2);
  const box = { x: start, y: 2, width: length, height: BAR.height };
  // Where labels would touch, the ends of the bar come first.
  const apart = (i: number, j: number): boolean =>
    i === j || Math.abs(ticks[i][0] - ticks[j][0]) * length > halves[i] + halves[j] + 4;
  const kept = [0, ticks.length - 1, ...ticks.keys()].filter((k) => k in ticks)
    .reduce<number[]>((so, k) => so.every((j) => j !== k && apart(j, k)) ? [...so, k] : so, []);
  const marks = kept.map((k) =>
    moved(
      +(start + ticks[k][0] * length).toFixed(1),
      BAR.height + 2,
      element(
        "g",
        {},
        element("line", { y2: 3, stroke: INK }),
        element("text", { y: 14, "text-anchor": "middle" }, ticks[k][1]),
      ),
    )
  );
  return [
    element(
      "g",
      { "font-size": 11 },
      label && element("text", { x: left, y: 10 }, label),
      element("image", { ...box, preserveAspectRatio: "none", href: rampUrl(ramp) }),
      element("rect", { ...box, fill: "none", stroke: INK, "stroke-opacity": 0.45 }),
      ...marks,
    ),
    BAR.height + LINE + 4,
  ];
}

export function legend(tools: Libraries, all: Style[], left: number, width: number): Band[] {
  const named = all.filter(({ label, bar }) => label || bar);
  const styles = [...new Map(named.map((style) => [style.label, style])).values()];
  return [
    samples(tools, styles.filter(({ bar }) => !bar), left, width),
    ...styles.flatMap(({ label = "", bar }) => bar ? [colourBar(label, bar, left, width)] : []),
  ];
}
