/** Complex scalars. */

/** A complex number. */
export type Complex = {
  /** The real part. */
  re: number;
  /** The imaginary part. */
  im: number;
};

export const ZERO: Complex = Object.freeze({ re: 0, im: 0 });
export const ONE: Complex = Object.freeze({ re: 1, im: 0 });

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const polar = (r: number, angle: number): Complex =>
  complex(r * Math.cos(angle), r * Math.sin(angle));
export const isZero = (a: Complex): boolean => a.re === 0 && a.im === 0;
export const conj = (a: Complex): Complex => complex(a.re, 0 - a.im);
export const abs = (a: Complex): number => a.im === 0 ? Math.abs(a.re) : Math.hypot(a.re, a.im);
export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const distance = (a: Complex, b: Complex): number => abs(sub(a, b));
export const times = (a: Complex, c: number): Complex => complex(a.re * c, a.im * c);
export const mul = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

/** a/b, without squaring b, which could overflow. */
export function div(a: Complex, b: Complex): Complex {
  if (b.im === 0) return complex(a.re / b.re, a.im / b.re);
  const size = abs(b);
  return mul(complex(a.re / size, a.im / size), complex(b.re / size, -b.im / size));
}

/** The square root with re ≥ 0. */
export function sqrt(a: Complex): Complex {
  const major = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (major === 0) return complex(0);
  const minor = Math.abs(a.im) / (2 * major), sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complex(major, sign * minor) : complex(minor, sign * major);
}
