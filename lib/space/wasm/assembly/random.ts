// Standard normal numbers: SplitMix64 feeding Marsaglia's polar method.

let state: u64 = 0;

@inline
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Uniform on [−1, 1). */
@inline
function uniform(): f64 {
  state += 0x9e3779b97f4a7c15;
  return <f64> (<i64> mix(state) >> 11) * f64.EPSILON;
}

/** log s for a normal s > 0, by the series of artanh: the library's needs a table in memory. */
@inline
function log(s: f64): f64 {
  const exponent = (reinterpret<i64>(s) - reinterpret<i64>(Math.SQRT1_2)) >> 52;
  const m = reinterpret<f64>(reinterpret<i64>(s) - (exponent << 52));
  const t = (m - 1) / (m + 1), u = t * t;
  const tail = 1.0 / 9 + u * (1.0 / 11 + u * (1.0 / 13 + u * (1.0 / 15 + u / 17)));
  return <f64> exponent * Math.LN2 +
    2 * t * (1 + u * (1.0 / 3 + u * (0.2 + u * (1.0 / 7 + u * tail))));
}

export function seed(first: u32, second: u32): void {
  state = mix((<u64> first << 32 | <u64> second) + 1);
}

/** Fills `count` entries of x. */
export function normals(x: usize, count: i32): void {
  for (let i = 0; i < count;) {
    const u = uniform(), v = uniform(), s = u * u + v * v;
    if (s >= 1 || s == 0) continue;
    const radius = sqrt(-2 * log(s) / s);
    store<f64>(x + 8 * i++, u * radius);
    if (i < count) store<f64>(x + 8 * i++, v * radius);
  }
}
