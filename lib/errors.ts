/**
 * Bad input: an argument, an option or a file. The message names the cause.
 *
 * @example
 * ```ts
 * import { InputError, matrix } from "../mod.ts";
 *
 * try {
 *   matrix([[1, 2, 3], [4, 5, 6]]);
 * } catch (error) {
 *   if (error instanceof InputError) console.log(error.message);
 * }
 * ```
 */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override name = "InputError";
}

/** A value as an error message quotes it: short, whatever its size. */
export function quote(value: unknown): string {
  const text = Deno.inspect(value, { depth: 1, iterableLimit: 4, strAbbreviateSize: 60 });
  return text.replace(/\s+/g, " ").slice(0, 120);
}

/** Throws an error that names the argument, the rule and the value. */
export function reject(name: string, rule: string, value: unknown): never {
  throw new InputError(`${name} must be ${rule}, but is ${quote(value)}`);
}

/** `value`, if it is a whole number from `min` to `max`. */
export function integer(name: string, value: unknown, min: number, max = Infinity): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  reject(name, `a whole number ${range}`, value);
}

/** `value`, if it is a finite number of at least `min`. */
export function finite(name: string, value: unknown, min = -Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= min) return value;
  reject(name, min === -Infinity ? "a finite number" : `a finite number of at least ${min}`, value);
}

/** `value`, if it is one of `choices`. */
export function oneOf<const T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  reject(name, `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`, value);
}

/** Refuses anything but an object with `known` keys: a misspelt option must not be ignored. */
export function knownKeys(name: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    reject(name, "an object", options);
  }
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray !== undefined) {
    throw new InputError(`unknown key ${quote(stray)} in ${name}; known are ${known.join(", ")}`);
  }
}
