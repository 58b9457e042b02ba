/** The search for missed eigenvalues: what it found, and why it stopped. */

import type { Search, Verification } from "../../solver/records.ts";
import { region, rules, strips, trace } from "../chart/layers.ts";
import { BLUE, GREEN, ORANGE, type Panel, type Point, RED, type Style } from "../chart/panel.ts";
import { count, counted, roughPower, scalar } from "../format.ts";
import { numbered, type View } from "../view.ts";
import { pointOf } from "./curves.ts";

const OUTCOMES: Record<Search["outcome"], Style> = {
  clear: { label: "clear", colour: GREEN, marker: "circle" },
  found: { label: "found more", colour: ORANGE, marker: "diamond" },
  abandoned: { label: "abandoned", colour: RED, marker: "times" },
};

const METHODS: Record<Verification["method"], string> = {
  search: "Search for missed eigenvalues",
  inertia: "Count by inertia",
  dense: "Every eigenvalue is known",
  bound: "Bound on the spectrum",
};

function evidencePanel({ searches, needed }: Verification): Panel {
  const layers = searches.flatMap(({ evidence, outcome }) => {
    const points = evidence.map(({ mvps, log10Growth }): Point => [mvps, log10Growth])
      .filter((point) => point.every(Number.isFinite));
    const style = OUTCOMES[outcome];
    return [trace(points, { colour: style.colour, line: true }), trace(points.slice(-1), style)];
  });
  return {
    title: "Evidence from each search",
    x: { label: "products and solves", type: "count" },
    y: { label: "growth of a missed vector", type: "exponent" },
    layers: [...layers, rules("y", [needed], { label: "enough", colour: GREEN, line: "5 3" })],
  };
}

function imagePanel({ image, ritz }: Search): Panel {
  const title = "Ritz values of the last search";
  const area = { label: "image of the wanted region", colour: ORANGE };
  const style: Style = { label: "Ritz value", colour: BLUE, marker: "circle" };
  if ([...image, ...ritz].some(({ im }) => im !== 0)) {
    const layers = [region(image.map(pointOf), area), trace(ritz.map(pointOf), style)];
    return { title, x: { label: "Re ν" }, y: { label: "Im ν" }, layers };
  }
  const spans = image.flatMap(({ re }, k): Point[] => k % 2 ? [[image[k - 1].re, re]] : []);
  const points = ritz.map(({ re }) => re).sort((a, b) => b - a).map((re, j): Point => [re, j + 1]);
  return {
    title,
    x: { label: "ν" },
    y: { label: "j, from the right", type: "count" },
    layers: [strips(spans, area), trace(points, style)],
  };
}

function listed(found: Search["found"]): string {
  const shown = found.slice(0, 6).map((z) => scalar(z, 6)).join(", ");
  return found.length > 6 ? `${shown} and ${found.length - 6} more` : shown;
}

export function verificationView(verification: Verification): View {
  const { confirmed, method, reason, edge, searches } = verification, last = searches.at(-1);
  const table = numbered(
    ["to product", "growth", "outcome", "eigenvalues that it found"],
    searches,
    ({ evidence, outcome, found }) => [
      evidence.length > 0 ? count(evidence.at(-1)!.mvps) : "",
      evidence.length > 0 ? roughPower(evidence.at(-1)!.log10Growth) : "",
      outcome,
      listed(found),
    ],
    2,
  );
  const found = searches.flatMap((search) => search.found).length;
  const facts = [
    ...method === "search" || last ? [counted(searches.length, "search", "searches")] : [],
    ...edge ? [`the wanted region ends at ${scalar(edge, 6)}`] : [],
  ];
  return {
    badge: confirmed ? "confirmed" : "not confirmed",
    tone: confirmed ? "good" : "doubtful",
    title: METHODS[method],
    blocks: [
      {
        text: found > 0
          ? `${counted(found, "more eigenvalue")} turned up on the way. ${reason}`
          : reason,
      },
      { facts },
      last && method === "search"
        ? { panels: () => [evidencePanel(verification), imagePanel(last)] }
        : null,
      last ? table : null,
    ],
  };
}
