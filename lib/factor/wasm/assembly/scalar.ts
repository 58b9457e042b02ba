// Arithmetic for both fields. The type T is f64 for real entries and v128 for complex ones. Values
// are always vectors: one complex number, two real ones, or a real scalar in both lanes.

import { fma, splat } from "../../../space/wasm/assembly/simd";

@inline
export function isComplex<T>(): bool {
  return sizeof<T>() == 16;
}

/** The address of entry i of an array. */
@inline
export function entry<T>(array: usize, i: i32): usize {
  return array + <usize> i * sizeof<T>();
}

@inline
export function item<T>(array: usize, i: i32): T {
  return load<T>(entry<T>(array, i));
}

@inline
export function setItem<T>(array: usize, i: i32, value: T): void {
  store<T>(entry<T>(array, i), value);
}

@inline
export function exchange<T>(a: usize, b: usize): void {
  const held = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, held);
}

@inline
export function zero(): v128 {
  return f64x2(0, 0);
}

@inline
export function get<T>(address: usize): v128 {
  return isComplex<T>() ? v128.load(address) : splat(address);
}

@inline
export function put<T>(address: usize, value: v128): void {
  if (isComplex<T>()) v128.store(address, value);
  else store<f64>(address, low(value));
}

@inline
export function real<T>(value: f64): v128 {
  return isComplex<T>() ? f64x2.replace_lane(zero(), 0, value) : f64x2.splat(value);
}

@inline
export function low(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

@inline
export function high(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

@inline
export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

@inline
export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

@inline
export function flip(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

@inline
export function conj<T>(a: v128): v128 {
  return isComplex<T>() ? v128.xor(a, f64x2(0, -0.0)) : a;
}

/** i·a, for a complex a. */
@inline
export function turn(a: v128): v128 {
  return flip(conj<v128>(a));
}

@inline
export function scaled(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

@inline
export function times<T>(a: v128, b: v128): v128 {
  if (!isComplex<T>()) return f64x2.mul(a, b);
  return fma(turn(a), highs(b, b), f64x2.mul(a, lows(b, b)));
}

/** c − a·b, lane by lane. */
@inline
export function fms(a: v128, b: v128, c: v128): v128 {
  return f64x2.relaxed_nmadd(a, b, c);
}

/** The larger lane in magnitude: within √2 of the modulus. */
@inline
export function magnitude(a: v128): f64 {
  const sizes = f64x2.abs(a);
  return low(f64x2.pmax(sizes, flip(sizes)));
}

/** At least the modulus. */
@inline
export function bound<T>(a: v128): f64 {
  return isComplex<T>() ? abs(low(a)) + abs(high(a)) : abs(low(a));
}

@inline
export function squared<T>(a: v128): f64 {
  return isComplex<T>() ? low(a) * low(a) + high(a) * high(a) : low(a) * low(a);
}

@inline
export function reciprocal<T>(a: v128): v128 {
  return isComplex<T>() ? scaled(conj<T>(a), 1 / squared<T>(a)) : f64x2.splat(1 / low(a));
}

// The instructions memory.fill and memory.copy are slow on shared memory.

/** Zeroes a multiple of 16 bytes. */
@inline
export function clear(from: usize, to: usize): void {
  for (let p = from; p < to; p += 16) v128.store(p, zero());
}

/** Copies a multiple of 8 bytes, upwards, so the target may overlap the source from below. */
@inline
export function copy(target: usize, source: usize, bytes: usize): void {
  let p: usize = 0;
  for (; p + 16 <= bytes; p += 16) v128.store(target + p, v128.load(source + p));
  if (p < bytes) store<f64>(target + p, load<f64>(source + p));
}
