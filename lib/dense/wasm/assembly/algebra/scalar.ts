// Real and complex scalars. A complex number is a pair of lanes, so it lives in one register.

export type Complex = v128;

export const EPS: f64 = f64.EPSILON;
/** 2⁻⁹⁰⁰: nothing beside a matrix of norm 1, yet far enough from underflow to divide by. */
export const TINY: f64 = 1.1830521861667747e-271;
/** 2⁻¹⁰⁰⁰: anything less may have lost digits to underflow. */
export const UNDERFLOW: f64 = 9.332636185032189e-302;

@inline export function complex(x: f64, y: f64 = 0): Complex { return f64x2(x, y); }
@inline export function re(a: Complex): f64 { return f64x2.extract_lane(a, 0); }
@inline export function im(a: Complex): f64 { return f64x2.extract_lane(a, 1); }
@inline export function conj(a: Complex): Complex { return complex(re(a), 0 - im(a)); }
@inline export function plus(a: Complex, b: Complex): Complex { return f64x2.add(a, b); }
@inline export function minus(a: Complex, b: Complex): Complex { return f64x2.sub(a, b); }
@inline export function times(a: Complex, c: f64): Complex { return f64x2.mul(a, f64x2.splat(c)); }
@inline export function over(a: Complex, c: f64): Complex { return f64x2.div(a, f64x2.splat(c)); }
@inline export function modulus(a: Complex): f64 { return hypot(re(a), im(a)); }

/** |re| + |im|: within √2 of the modulus, and cheaper. */
@inline export function magnitude(a: Complex): f64 { return abs(re(a)) + abs(im(a)); }

@inline
export function product(a: Complex, b: Complex): Complex {
  return complex(re(a) * re(b) - im(a) * im(b), re(a) * im(b) + im(a) * re(b));
}

/** a/b, without squaring b, which could overflow. */
export function quotient(a: Complex, b: Complex): Complex {
  if (im(b) == 0) return over(a, re(b));
  const size = modulus(b);
  return product(over(a, size), over(conj(b), size));
}

/** The square root with re ≥ 0. */
export function squareRoot(a: Complex): Complex {
  const major = sqrt((modulus(a) + abs(re(a))) / 2);
  if (major == 0) return complex(0);
  const minor = abs(im(a)) / (2 * major), sign: f64 = im(a) < 0 ? -1 : 1;
  return re(a) >= 0 ? complex(major, sign * minor) : complex(minor, sign * major);
}

/** Math.hypot is slow, and needed only where the squares leave the range. */
export function hypot(x: f64, y: f64): f64 {
  if (y == 0) return abs(x);
  const square = x * x + y * y;
  return square > 1e-280 && square < 1e280 ? sqrt(square) : Math.hypot(x, y);
}

/** A power of two near `size`, such that it and its reciprocal are normal numbers. */
export function powerOfTwo(size: f64): f64 {
  if (!(size > 0)) return 1;
  return reinterpret<f64>(min<u64>(max<u64>(reinterpret<u64>(size) >> 52, 1), 2045) << 52);
}
