/** What FreeFem writes for `file << A`: comments that name the form, a header, then triplets. */
import { quote } from "../../errors.ts";
import { fromBatches } from "../../operators/batches.ts";
import { checkFilled, order } from "../limits.ts";
import type { Settings } from "../options.ts";
import type { Parsed } from "../parsed.ts";
import { findTwin, mirrored } from "../symmetry.ts";
import { nextWords, readNumbers, toTriplets } from "./listing.ts";
import { Scanner } from "./scanner.ts";

/** The numbers of each form's header. The Morse form always counts from 1. */
const HEADERS = {
  coo: ["n", "m", "nnz", "half", "fortran", "state", "type"],
  morse: ["n", "m", "half", "nnz"],
};
/** FreeFem 4.11 mirrors such a half as it is, and its later source with conjugates. */
const EITHER_HALF = "a complex half is Hermitian in some versions of FreeFem and symmetric in " +
  "others, and is read as Hermitian; to be sure, write the matrix with sym=0";

export function isFreeFem(head: string): boolean {
  return /^[ \t]*#[ \t]*(HashMatrix Matrix \(COO\)|Sparse Matrix \(Morse\))/im.test(head);
}

export function parseFreeFem(bytes: Uint8Array, { symmetric }: Settings): Parsed {
  const text: Scanner = new Scanner([bytes]);
  let names = HEADERS.coo;
  for (; nextWords(text)?.[0].startsWith("#"); text.skipLine()) {
    if (/\(Morse\)/i.test(text.rest())) names = HEADERS.morse;
  }
  const words = nextWords(text) ?? [], place = `line ${text.line}: `;
  const { n: height, m, nnz, half, fortran = 1 } = Object.fromEntries(
    names.map((name, k) => [name, Number(words[k])]),
  );
  const valid = words.length === names.length && words.every((word) => /^\d+$/.test(word));
  if (!valid || half > 2 || fortran > 1) {
    text.fail(`FreeFem's header must be ${names.join(" ")}, but is ${quote(words.join(" "))}`);
  }
  const n = order([height, m], place), base = fortran as 0 | 1;
  checkFilled(n, nnz, place);
  text.skipLine();

  const width = nextWords(text) && text.rest().includes("(") ? 4 : 3, { line } = text;
  const stored = toTriplets(readNumbers(text, bytes.length, nnz, width), width, { n, base, line });
  if (nextWords(text)) text.fail(`there are more entries than the ${nnz} that the header gives`);
  const account = { format: "FreeFem", layout: "triplets", base } as const;
  if (half === 0 || symmetric === false) return { entries: stored, ...account };
  if (findTwin(n, () => [stored])) {
    text.fail("the header says that half of the matrix is stored, but both triangles are");
  }
  const { rows, columns, imag } = stored;
  const hermitian = half === 1 && imag?.some(Boolean) &&
    imag.every((part, k) => part === 0 || rows[k] !== columns[k]);
  const whole = mirrored(() => [stored], hermitian ? "hermitian" : "symmetric");
  return {
    entries: fromBatches(n, width === 4, whole),
    ...account,
    storage: "mirrored",
    warnings: hermitian ? [EITHER_HALF] : [],
  };
}
