/**
 * The MATLAB script that PETSc writes for `-mat_view :A.m:ascii_matlab`. Each matrix is
 * `zzz = zeros(COUNT,3); zzz = [ … ]; NAME = spconvert(zzz);`, or if dense `NAME = [ … ];`.
 */
import { InputError, quote } from "../../errors.ts";
import { splitComplex } from "../binary/binary.ts";
import { type Entries, fromDense } from "../entries.ts";
import { order } from "../limits.ts";
import { chooseVariable, latest } from "../names.ts";
import type { Parsed } from "../parsed.ts";
import { nextWords, readNumbers, toTriplets } from "./listing.ts";
import { Scanner } from "./scanner.ts";

const SIZE = /^% *Size = (\d+) (\d+)/i, ZEROS = /^(.+?) = zeros\((\d+), *(\d+)\);$/i;

interface Listed {
  name: string;
  shape: number[];
  dense: boolean;
  entries(): Entries;
}

export function isPetscScript(head: string): boolean {
  return /^[ \t]*% *Size = \d+ \d+\s+(%.*\s+)?\S+ = zeros\(/im.test(head);
}

export function parsePetscScript(bytes: Uint8Array, variable: string | undefined): Parsed {
  const text = new Scanner([bytes]), matrices: Listed[] = [];
  for (let shape, line; (line = takeStatement(text)) !== undefined;) {
    const size = SIZE.exec(line), zeros = ZEROS.exec(line);
    if (size) shape = [Number(size[1]), Number(size[2])];
    else if (zeros && shape) matrices.push(readListed(text, bytes.length, shape, zeros));
    else if (line.endsWith("= [")) skipVector(text);
    else if (!line.startsWith("%")) text.fail(`PETSc writes no such line as ${quote(line)}`);
  }
  if (matrices.length === 0) throw new InputError("the script holds no matrix");
  const { name, dense, entries } = chooseVariable(latest(matrices), variable);
  return {
    entries: entries(),
    format: "PETSc's MATLAB text",
    ...dense ? { layout: "dense" } : { layout: "triplets", base: 1 },
    notes: [`variable ${name}`],
  };
}

/** The next line that is not blank. The cursor stays at its end, so that errors name it. */
function takeStatement(text: Scanner): string | undefined {
  return nextWords(text) && text.takeLine().trim();
}

function expect(text: Scanner, pattern: RegExp, what: string): RegExpExecArray {
  const line = takeStatement(text) ?? text.fail(`the file ends before ${what}`);
  return pattern.exec(line) ?? text.fail(`expected ${what}, but found ${quote(line)}`);
}

function readListed(text: Scanner, size: number, shape: number[], zeros: string[]): Listed {
  const [count, width] = zeros.slice(2).map(Number), dense = zeros[1].toLowerCase() !== "zzz";
  if (dense ? `${[count, width]}` !== `${shape}` || width === 0 : width !== 3 && width !== 4) {
    text.fail(`${quote(zeros[0])} does not suit a matrix of ${shape.join(" × ")}`);
  }
  expect(text, /= \[$/, "the opening bracket");
  text.skipLine();
  const complex = dense && nextWords(text) && /i\s*$/i.test(text.rest());
  const { line } = text, numbers = readNumbers(text, size, count, complex ? 2 * width : width);
  expect(text, /^\];$/, `the closing bracket after ${count} lines`);
  const name = dense ? zeros[1] : expect(text, /^(.+?) = spconvert\(zzz\);$/i, "spconvert")[1];
  const entries = () =>
    dense
      ? fromDense(order(shape), complex ? splitComplex(numbers) : { values: numbers })
      : toTriplets(numbers, width, { n: order(shape), base: 1, line });
  return { name, shape, dense, entries };
}

/** `VecView` writes one number to a line. */
function skipVector(text: Scanner): void {
  while (expect(text, /^(\];|\S+( [+-] \S+i)?)$/, "an entry of a vector")[0] !== "];");
}
