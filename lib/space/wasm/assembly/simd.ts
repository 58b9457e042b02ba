// Short names for operations on pairs of doubles.

@inline
export function splat(address: usize): v128 {
  return v128.load64_splat(address);
}

/** a·b + c, fused where the processor can. */
@inline
export function fma(a: v128, b: v128, c: v128): v128 {
  return f64x2.relaxed_madd(a, b, c);
}

@inline
export function total(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** The doubles at two unrelated addresses. */
@inline
export function gather(first: usize, second: usize): v128 {
  return v128.load_lane<f64>(second, v128.load64_zero(first), 1);
}

/** Entry `i` of a list of addresses. */
@inline
export function at(list: usize, i: i32): usize {
  return load<usize>(list + (<usize> i << 2));
}
