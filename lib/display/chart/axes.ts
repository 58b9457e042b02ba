/** Domains and ticks. We choose them ourselves, since the margins must be known before drawing. */

import { superscript } from "../format.ts";
import type { ScaleOptions } from "./libraries.ts";
import type { Axis } from "./panel.ts";

/** Nothing can measure text here, so this errs on the wide side of common fonts, at 11 px. */
export const textWidth = (text: string): number =>
  [...text].reduce(
    (sum, c) =>
      sum + (/[ .,:()|fijlrt⁰¹²³⁴-⁹⁻]/.test(c) ? 4.3 : /[×−=<>≤mwA-Z]/.test(c) ? 9.3 : 6.9),
    0,
  );

const power = (k: number): string => k === 0 ? "1" : k === 1 ? "10" : `10${superscript(k)}`;

/** `size` is that of the whole axis, so that all its ticks are written in the same way. */
function tickName(tick: number, size: number): string {
  const x = +tick.toPrecision(13), [mantissa, exponent] = x.toExponential().split("e").map(Number);
  const name = x === 0 || (size >= 1e-3 && size < 5e5)
    ? String(x)
    : `${mantissa}×${power(exponent)}`.replace(/^(-?)1×/, "$1");
  return name.replace("-", "−");
}

export function extent(values: Iterable<number>): [number, number] {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 1];
}

export function padded([low, high]: readonly number[], share = 0.05): [number, number] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  // Differences near the rounding level are not worth a whole axis.
  const pad = high - low > 1e-7 * size ? share * (high - low) : 0.1 * size || 1;
  return [low - pad, high + pad];
}

function domainOf(type: Axis["type"], values: number[]): [number, number] {
  if (type !== "log") {
    const [low, high] = padded(extent(values));
    return type === "count" && high - low < 2 ? [low - 0.5, high + 0.5] : [low, high];
  }
  const [low, high] = extent(values.map(Math.log10));
  const pad = Math.max(0.05 * (high - low), (0.7 - (high - low)) / 2);
  return [10 ** Math.max(low - pad, -307), 10 ** Math.min(high + pad, 308)];
}

/** At most `most` round numbers, at least `least` apart. */
function evenTicks([a, b]: number[], most: number, least = 0): number[] {
  const low = Math.min(a, b), high = Math.max(a, b);
  const wanted = Math.max((high - low) / most, least), unit = 10 ** Math.floor(Math.log10(wanted));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= wanted) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

function logTicks(domain: number[], most: number): number[] {
  const [low, high] = extent(domain.map(Math.log10));
  if (high - low > 2.5) return evenTicks([low, high], most, 1).map((k) => +`1e${k}`);
  const ticks = evenTicks([Math.floor(low), high], 9, 1)
    .flatMap((k) => [1, 2, 5].map((factor) => +`${factor}e${k}`))
    .filter((tick) => tick >= 10 ** low && tick <= 10 ** high);
  return ticks.length > 1 ? ticks : evenTicks(domain, most);
}

interface Laid {
  options: ScaleOptions;
  /** The width of the widest tick label. */
  labelWidth: number;
}

/** An axis of `length` pixels as Plot's options, under those that the user gave. */
export function layOut(
  axis: Axis,
  values: number[],
  length: number,
  horizontal: boolean,
  user: ScaleOptions = {},
): Laid {
  const type = user.type ?? axis.type ?? "linear", isLog = type === "log";
  // The ends of a linear axis do not suit a logarithmic one, unless there is nothing else to go by.
  const isRecast = isLog && axis.type !== "log" && values.some(Number.isFinite);
  const given = user.domain ?? (isRecast ? undefined : axis.domain);
  const domain: number[] = [...given ?? domainOf(isLog ? "log" : axis.type, values)];
  const name = (tick: number): string => {
    if (type === "exponent") return power(tick);
    const decades = Math.abs(Math.log10(domain[1] / domain[0]));
    return isLog && decades > 2.5
      ? power(Math.round(Math.log10(tick)))
      : tickName(tick, Math.max(...domain.map(Math.abs)));
  };
  const widest = (ticks: number[]): number => Math.max(0, ...ticks.map(name).map(textWidth));
  const choose = (most: number): number[] =>
    isLog ? logTicks(domain, most) : evenTicks(domain, most, type === "linear" ? 0 : 1);
  let most = Math.max(3, Math.floor(length / (horizontal ? 44 : 27)));
  while (horizontal && most > 2 && (widest(choose(most)) + 14) * most > length) most--;
  const isOurs = ["linear", "log", "exponent", "count"].includes(type) && !user.ticks;
  return {
    labelWidth: isOurs && !user.tickFormat ? widest(choose(most)) : 44,
    options: {
      type: isLog ? "log" : "linear",
      label: axis.label,
      labelAnchor: "center",
      labelArrow: "none",
      tickSize: 0,
      tickPadding: 6,
      ...isOurs && { ticks: choose(most), tickFormat: name },
      ...user,
      domain,
    },
  };
}
