/** Which eigenvalues are wanted, and in what order. */

import { abs, add, type Complex, complex, distance, polar } from "../dense/complex.ts";

/** Nearest the target, of largest modulus, or of largest or smallest real part. */
export type Which = "SM" | "LM" | "LR" | "SR";

export type Interval = [number, number];

/** A curve, for t from 0 to 1. */
export type Curve = (t: number) => Complex;

/** No eigenvalue has a real part, a modulus or an |imaginary part| beyond these. */
export interface Bounds {
  left: number;
  right: number;
  radius: number;
  height: number;
}

/** Bounds that say only that the spectrum lies within this radius. */
export const disc = (radius: number): Bounds => ({
  left: -radius,
  right: radius,
  radius,
  height: radius,
});

/** All that is more wanted than some cut. */
export interface Region {
  contains(z: Complex): boolean;
  /** Its real part. The end at the cut comes first, and an open end is at ±far. */
  intervals(far: number): Interval[];
  /** The curve on which the key equals the cut, as far as ±far·i. */
  edge(far: number): Curve;
  /** Curves that hold the edge of its part within the bounds; none if there is no such part. */
  within(bounds: Bounds): Curve[];
}

/** How many eigenvalues are yet to be found in a slice, give or take those within `doubts` of its ends. */
export interface Count {
  least: number;
  most: number;
  doubts: number[];
}

/** The nev most wanted eigenvalues, or all within a radius of the target. */
export class Selection {
  constructor(
    readonly which: Which,
    readonly target: Complex,
    /** With a radius, how many are expected. */
    readonly nev: number,
    readonly slice: { ends: Interval; radius: number; count: Count | null } | null = null,
  ) {}

  /** Smaller is more wanted. It changes by no more than z does. */
  key = (z: Complex): number => {
    switch (this.which) {
      case "SM":
        return distance(z, this.target);
      case "LM":
        return -abs(z);
      case "LR":
        return -z.re;
      case "SR":
        return z.re;
    }
  };

  /** The unit step from z on which the key falls fastest. */
  toward(z: Complex): Complex {
    if (this.which === "LR" || this.which === "SR") return complex(this.which === "LR" ? 1 : -1);
    const { re, im } = this.which === "LM"
      ? z
      : complex(this.target.re - z.re, this.target.im - z.im);
    const length = Math.hypot(re, im);
    return length > 0 ? complex(re / length, im / length) : complex(1);
  }

  /** The wanted ones among these values, most wanted first. */
  best(values: readonly Complex[]): Complex[] {
    const { key, slice, nev } = this;
    const sorted = values.toSorted((a, b) => key(a) - key(b));
    return slice ? sorted.filter((z) => key(z) <= slice.radius) : sorted.slice(0, nev);
  }

  /** Whether these values fix the region in which any that are missing must lie. */
  isComplete(values: readonly Complex[]): boolean {
    return this.slice !== null || values.length >= this.nev;
  }

  /** {z : key(z) < cut}. */
  region(cut: number): Region {
    const { which, target, key } = this;
    const line = which === "SR" ? cut : -cut;
    const circle = (radius: number): Curve => (t) => add(target, polar(radius, 2 * Math.PI * t));
    // Samples are finest at the real line.
    const upright = (re: number, top: number): Curve => (t) => complex(re, top * (2 * t - 1) ** 3);
    const edge = (far: number): Curve =>
      which === "SM" || which === "LM" ? circle(Math.abs(cut)) : upright(line, far);
    return {
      contains: (z) => key(z) < cut,
      edge,
      intervals(far: number): Interval[] {
        if (which === "SM") return [[target.re - cut, target.re + cut]];
        if (which === "LM") return [[-cut, far], [cut, -far]];
        return [[line, which === "SR" ? -far : far]];
      },
      within({ left, right, radius, height }: Bounds): Curve[] {
        if (which === "SM") return cut > 0 ? [edge(0)] : [];
        if (which === "LM") return -cut < radius ? [edge(0)] : [];
        const end = which === "SR" ? left : right;
        if (!(key(complex(end)) < cut)) return [];
        const across = (im: number): Curve => (t) => complex(line + (end - line) * t, im);
        return [edge(height), upright(end, height), across(height), across(-height)];
      },
    };
  }

  /**
   * Most wanted first. Values whose keys agree to within `blur` tie, and then the larger real part
   * comes first, and after that the larger imaginary part.
   */
  inOrder<T extends { value: Complex }>(items: readonly T[], blur: (z: Complex) => number): T[] {
    const criteria = [this.key, (z: Complex) => -z.re, (z: Complex) => -z.im];
    const arrange = (group: T[], depth: number): T[] => {
      const key = ({ value }: T): number => criteria[depth](value);
      const ties: T[][] = [];
      for (const item of group.toSorted((a, b) => key(a) - key(b))) {
        const tie = ties.at(-1);
        if (tie && key(item) - key(tie[0]) <= blur(item.value)) tie.push(item);
        else ties.push([item]);
      }
      return ties.flatMap((tie) => {
        if (depth + 1 < criteria.length) return arrange(tie, depth + 1);
        return tie.sort((a, b) => this.key(a.value) - this.key(b.value));
      });
    };
    return arrange([...items], 0);
  }
}
