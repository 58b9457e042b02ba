/** MATLAB's level 5 .mat, which `save -v6` and `save -v7` write: a tree of tagged elements. */
import { InputError } from "../../errors.ts";
import { type NumberType, toDoubles, viewOf } from "./binary.ts";
import { inflate } from "../source/compression.ts";
import { type Entries, fromCompressed, fromDense, transposed } from "../entries.ts";
import { checkBytes, order } from "../limits.ts";
import { chooseVariable, isSquare, latest } from "../names.ts";
import type { Settings } from "../options.ts";
import type { Parsed } from "../parsed.ts";
import { decode, startsWith } from "../text/text.ts";

// The types of elements, and the classes and flags of arrays.
const ARRAY = 14, COMPRESSED = 15, UTF16 = 17;
const NUMBER_TYPES: Record<number, NumberType | undefined> = {
  ...{ 1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4" },
  ...{ 7: "f4", 9: "f8", 12: "i8", 13: "u8" },
};
const CELL = 1, STRUCT = 2, CHAR = 4, SPARSE = 5, LAST_NUMERIC = 15;
const COMPLEX = 0x800, LOGICAL = 0x200;
const HEADER_BYTES = 128, MAX_DEPTH = 8;

interface Element {
  type: number;
  body: Uint8Array;
}

/** A variable, or a field or a cell of one, which is then named like Problem.A or C{1}. */
interface Variable {
  name: string;
  kind: number;
  flags: number;
  shape: Float64Array;
  /** The elements after the name. */
  content: Elements;
}

/** What one name in `save` wrote. */
interface Saved {
  name: string;
  parts: Variable[];
}

function damaged(detail: string): never {
  throw new InputError(`the .mat file is damaged or cut short: ${detail}`);
}

/** A cursor over a run of elements. */
class Elements {
  #at = 0;

  constructor(readonly bytes: Uint8Array, readonly little: boolean) {}

  get done(): boolean {
    return this.#at >= this.bytes.length;
  }

  next(): Element {
    const { bytes, little } = this, at = this.#at, view = viewOf(bytes);
    if (at + 8 > bytes.length) damaged("an element is missing");
    // Up to four bytes of data share the tag's eight.
    const tag = view.getUint32(at, little), small = tag >>> 16, type = tag & 0xffff;
    const size = small || view.getUint32(at + 4, little), start = at + (small ? 4 : 8);
    const room = small ? 4 : bytes.length - start;
    if (size > room) damaged(`an element claims ${size} bytes, but ${room} remain`);
    this.#at = small ? at + 8 : start + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
    return { type, body: bytes.subarray(start, start + size) };
  }

  numbers({ type, body }: Element = this.next()): Float64Array {
    const code = NUMBER_TYPES[type] ?? damaged(`numbers cannot have the type ${type}`);
    return toDoubles(body, code, this.little);
  }

  text(): string {
    const { type, body } = this.next(), head = body.subarray(0, 2 ** 12);
    if (type !== UTF16 && NUMBER_TYPES[type] !== "u2") return decode(head);
    return new TextDecoder(this.little ? "utf-16le" : "utf-16be").decode(head);
  }
}

export function isMatlab(bytes: Uint8Array): boolean {
  return startsWith(bytes, "MATLAB 5.0") || startsWith(bytes, "\x00\x01IM", 124) ||
    startsWith(bytes, "\x01\x00MI", 124);
}

export async function parseMatlab(bytes: Uint8Array, settings: Settings): Promise<Parsed> {
  if (bytes.length < HEADER_BYTES) damaged("the header is incomplete");
  const little = !startsWith(bytes, "MI", HEADER_BYTES - 2), saved: Saved[] = [];
  let expanded = 0;
  for (const file = new Elements(bytes.subarray(HEADER_BYTES), little); !file.done;) {
    let element = file.next();
    if (element.type === COMPRESSED) {
      const inner = await inflate("zlib", element.body, { maxBytes: settings.maxBytes });
      checkBytes(expanded += inner.length, settings.maxBytes);
      element = new Elements(inner, little).next();
    }
    const parts = [...variablesIn(element, little)];
    if (parts.length > 0) saved.push({ name: parts[0].name.split(/[.{]/)[0], parts });
  }

  const variables = latest(saved).flatMap(({ parts }) => parts);
  const arrays = variables.filter(({ kind }) => kind >= SPARSE);
  // What lies in cells is taken only by name, or for want of anything else.
  const outside = arrays.filter(({ name }) => !name.includes("{"));
  const suffice = settings.variable === undefined &&
    (outside.some(isSquare) || !arrays.some(isSquare)) && outside.length > 0;
  const problem = arrays.some(({ name }) => name === "Problem.A") ? "Problem.A" : undefined;
  const chosen = chooseVariable(suffice ? outside : arrays, settings.variable ?? problem);
  const title = variables.find(({ name, kind }) => name === "Problem.title" && kind === CHAR);
  return {
    entries: entriesOf(chosen),
    format: "MATLAB",
    layout: chosen.kind === SPARSE ? "compressed" : "dense",
    notes: [`variable ${chosen.name}`],
    comments: title ? [title.content.text()] : [],
  };
}

/** The numbers and text in an array element. `path` names it, if it is a field or a cell. */
function* variablesIn(element: Element, little: boolean, path: string[] = []): Generator<Variable> {
  if (element.type !== ARRAY) damaged(`a variable cannot have the type ${element.type}`);
  const content = new Elements(element.body, little);
  if (content.done) return;
  const [flags] = content.numbers(), kind = flags & 0xff, nests = kind === STRUCT || kind === CELL;
  if (!nests && (kind < CHAR || kind > LAST_NUMERIC)) return;
  const shape = content.numbers(), ownName = content.text();
  if (path.length === 0) path = [ownName];
  // A variable with no name is MATLAB's own data about objects.
  if (path[0] === "" || (nests && path.length >= MAX_DEPTH)) return;
  if (!nests) yield { name: path.join(""), kind, flags, shape, content };
  else if (kind === CELL) {
    for (let k = 1; !content.done; k++) {
      yield* variablesIn(content.next(), little, [...path, `{${k}}`]);
    }
  } else if (shape.every((length) => length === 1)) {
    const [width] = content.numbers(), names = content.next().body;
    if (names.length > 0 && !(width >= 1)) damaged("the fields of a struct have no names");
    for (let at = 0; at < names.length; at += width) {
      const field = decode(names.subarray(at, at + Math.min(width, 256))).split("\0")[0];
      yield* variablesIn(content.next(), little, [...path, `.${field}`]);
    }
  }
}

function entriesOf({ name, kind, flags, shape, content }: Variable): Entries {
  const n = order(shape, `${name}: `);
  const imaginary = () => flags & COMPLEX ? content.numbers() : undefined;
  if (kind === SPARSE) {
    const rows = content.numbers(), pointers = content.numbers(), data = content.next();
    // MATLAB stores a logical as one byte, even under a wider type; what it stores is true.
    const mislabelled = flags & LOGICAL && NUMBER_TYPES[data.type]?.[1] !== "1";
    const values = mislabelled
      ? new Float64Array(Math.min(rows.length, data.body.length)).fill(1)
      : content.numbers(data);
    return transposed(fromCompressed(n, pointers, rows, { values, imag: imaginary() }));
  }
  const values = content.numbers(), imag = imaginary();
  if (values.length !== n * n || (imag && imag.length !== n * n)) {
    damaged(`${name} does not have its ${n} × ${n} entries`);
  }
  return transposed(fromDense(n, { values, imag }));
}
