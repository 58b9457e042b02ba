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

/** How much of a value a message shows: items of a list, and characters of a string and in all. */
const SHOWN = { items: 4, string: 60, total: 120 };

/** A value as an error message quotes it: short, whatever its size. */
export function quote(value: unknown): string {
  return sketch(value, 2).replace(/\s+/g, " ").slice(0, SHOWN.total);
}

function sketch(value: unknown, depth: number): string {
  if (typeof value === "string") {
    return JSON.stringify(
      value.slice(0, SHOWN.string) + (value.length > SHOWN.string ? "..." : ""),
    );
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function: ${value.name || "anonymous"}]`;
  if (typeof value !== "object" || value === null) {
    return Object.is(value, -0) ? "-0" : String(value);
  }

  const kind = value.constructor?.name || "Object";
  if (depth === 0 || value instanceof Promise) return `[${kind}]`;
  if (value instanceof URL || value instanceof Date) return `${kind} ${value}`;
  const listed = (count: number, item: (k: number) => string): string => {
    const items = Array.from({ length: Math.min(count, SHOWN.items) }, (_, k) => item(k));
    if (count > SHOWN.items) items.push(`... ${count - SHOWN.items} more items`);
    return count === 0 ? "" : ` ${items.join(", ")} `;
  };
  if (isList(value)) {
    const items = listed(value.length, (k) => sketch(value[k], depth - 1));
    return `${kind === "Array" ? "" : `${kind}(${value.length}) `}[${items}]`;
  }
  const fields = Object.entries(value);
  const items = listed(fields.length, (k) => `${fields[k][0]}: ${sketch(fields[k][1], depth - 1)}`);
  return `${kind === "Object" ? "" : `${kind} `}{${items}}`;
}

/** Whether it is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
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

/** The arguments without the index and the array that `map`, `forEach` and `reduce` append. */
export function ownArguments(given: ArrayLike<unknown>): unknown[] {
  const all = Array.from(given);
  const [item, index, list] = all.slice(-3);
  const appended = isList(list) && typeof index === "number" && index in list &&
    Object.is(list[index], item);
  return appended ? all.slice(0, -2) : all;
}

/**
 * The first line of every public function and method: `noSurplus("shift", arguments, 2)`. A
 * notebook checks no types, and an argument that is dropped in silence changes the answer.
 */
export function noSurplus(name: string, given: ArrayLike<unknown>, most: number): void {
  if (given.length <= most) return;
  const surplus = ownArguments(given).slice(most).filter((value) => value !== undefined);
  if (surplus.length === 0) return;
  const takes = most === 0 ? "no arguments" : `at most ${most} argument${most === 1 ? "" : "s"}`;
  throw new InputError(`${name} takes ${takes}, but was also given ${quote(surplus[0])}`);
}
