/** Plot's options as our helpers take them. One that would be ignored is refused. */

import { InputError, knownKeys, oneOf, reject } from "../errors.ts";
import type { PlotOptions } from "./chart/libraries.ts";
import { layersOf, type Panel } from "./chart/panel.ts";

const keys = (text: string): string[] => text.split(/\s+/);

const HONOURED = keys(`width height margin marginTop marginRight marginBottom marginLeft title
  subtitle caption x y marks grid axis inset insetTop insetRight insetBottom insetLeft round nice
  clamp zero clip style`);

/** Our own marks have fixed looks, so these scales reach only the user's. */
const FOR_MARKS = keys("color r opacity symbol length");

const FOREIGN = keys(`label align padding className figure ariaLabel ariaDescription aspectRatio fx
  fy facet projection`);

const AXIS_KEYS = keys(`type domain reverse exponent constant base nice zero clamp round inset
  insetTop insetRight insetBottom insetLeft axis grid line label labelAnchor labelArrow labelOffset
  ticks tickFormat tickSize tickPadding tickRotate fontVariant`);

/** Every option of `Plot.plot`. */
export const PLOT_KEYS: readonly string[] = [...HONOURED, ...FOR_MARKS, ...FOREIGN];

function checkAxis(name: string, axis: PlotOptions["x"] = {}): void {
  knownKeys(`the options of ${name}`, axis, AXIS_KEYS);
  oneOf(`${name}.type`, axis.type ?? "linear", ["linear", "log", "symlog", "sqrt", "pow"]);
  if (axis.domain === undefined) return;
  const ends = Array.from(axis.domain);
  if (ends.length !== 2 || !ends.every(Number.isFinite) || ends[0] === ends[1]) {
    reject(`${name}.domain`, "two different numbers", axis.domain);
  }
}

/** Splits a helper's options into its `own` and Plot's. */
export function plotOptions(helper: string, options: object, own: readonly string[]): PlotOptions {
  knownKeys(`the options of plot.${helper}`, options, [...own, ...PLOT_KEYS]);
  const given = Object.entries(options).filter(([key, value]) =>
    !own.includes(key) && value !== undefined
  );
  const user: PlotOptions = Object.fromEntries(given);
  for (const [key, value] of given) {
    if ((key === "width" || key === "height") && !(value >= 100 && value <= 10_000)) {
      reject(key, "a number of pixels from 100 to 10000", value);
    }
    if (key === "x" || key === "y") checkAxis(key, value);
    if (FOREIGN.includes(key) || (FOR_MARKS.includes(key) && !user.marks)) {
      const why = FOREIGN.includes(key) ? "" : ", which would apply only to marks of your own";
      throw new InputError(
        `plot.${helper} cannot honour ${key}${why}; plot.figure takes all of Plot's options`,
      );
    }
  }
  return user;
}

/** Refuses a logarithmic axis that would drop part of the panel, unless the user chose its ends. */
export function checkLogarithms(panel: Panel, user: PlotOptions): void {
  (["x", "y"] as const).forEach((name, k) => {
    const { type, domain } = user[name] ?? {};
    if ((type ?? panel[name].type) !== "log" || (!domain && panel[name].type === "log")) return;
    const values = domain ? [...domain] : layersOf(panel)
      .flatMap(({ points }) => points.map((point) => point[k])).filter(Number.isFinite);
    const spanned = values.length > 0 ? values : panel[name].domain ?? [];
    if (spanned.every((value) => value > 0)) return;
    throw new InputError(
      `the ${name} axis of "${panel.title}" reaches 0 or below, so it cannot be logarithmic: ` +
        `give a positive ${name}.domain, or the type "symlog"`,
    );
  });
}
