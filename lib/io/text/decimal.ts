/** Between decimal numbers and doubles, with nothing lost. */

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|([+-]\d{3}))?$/i;

/**
 * The number that `text` spells, or NaN. Fortran's exponents count: 1.5D+03, and 1.5-100, which
 * it writes when three digits leave no room for the letter.
 */
export function parseDecimal(text: string): number {
  const match = NUMBER.exec(text.replaceAll("−", "-"));
  if (!match || (match[3] && !match[1].includes("."))) return NaN;
  return Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`);
}

/** The shortest decimal that reads back as `x`. Python would take "-0" for the integer 0. */
export function formatDecimal(x: number): string {
  return Object.is(x, -0) ? "-0.0" : `${x}`;
}

/** Within 10^±RANGE, nothing below overflows or loses bits to underflow. */
const RANGE = 260;

/** 10^q = HIGH[q + RANGE] + LOW[q + RANGE], to about 2⁻¹⁰⁵ of its size. */
const HIGH = new Float64Array(2 * RANGE + 1);
const LOW = new Float64Array(2 * RANGE + 1);

for (let q = -RANGE; q <= RANGE; q++) {
  // The first 120 bits of 10^q, as a whole number.
  const shift = 120 - Math.floor(q * Math.log2(10));
  const up = (base: bigint, power: number) => base ** BigInt(Math.max(power, 0));
  const scaled = up(10n, q) * up(2n, shift) / (up(10n, -q) * up(2n, -shift));
  const unit = shift > 0 ? 1 / Number(up(2n, shift)) : Number(up(2n, -shift));
  HIGH[q + RANGE] = Number(scaled) * unit;
  LOW[q + RANGE] = Number(scaled - BigInt(Number(scaled))) * unit;
}

const power = (q: number): number => HIGH[q + RANGE];

/** a·b − p exactly, where p is the rounded product (Dekker). */
function productError(a: number, b: number, p: number): number {
  const s = 134217729 * a, aHigh = s - (s - a), aLow = a - aHigh;
  const t = 134217729 * b, bHigh = t - (t - b), bLow = b - bHigh;
  return aHigh * bHigh - p + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest (head·10^tailDigits + tail)·10^q, for whole head and tail below 10¹⁵.
 * It works in twice the precision, and gives NaN in the rare case that this does not settle the
 * rounding: the caller then turns to `parseDecimal`, which is ten times slower.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, q: number): number {
  // Both factors are exact, so there is one rounding (Clinger).
  if (tailDigits === 0 && q >= -22 && q <= 22) return q < 0 ? head / power(-q) : head * power(q);
  if (q < -RANGE || q > RANGE) return NaN;
  const scale = power(tailDigits), shifted = head * scale, whole = shifted + tail;
  const rest = productError(head, scale, shifted) + (tail - (whole - shifted));
  const ten = power(q), p = whole * ten;
  const correction = productError(whole, ten, p) + (whole * LOW[q + RANGE] + rest * ten);
  const doubt = p * 1e-28, above = p + (correction + doubt);
  return above === p + (correction - doubt) ? above : NaN;
}
