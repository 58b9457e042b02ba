/** A zip of .npy files: a sparse matrix from SciPy's `save_npz`, or the arrays of `numpy.savez`. */
import { InputError, quote } from "../../errors.ts";
import { headOf, type Member } from "../source/archive.ts";
import {
  collect,
  type Entries,
  expandPointers,
  fromCompressed,
  toIndices,
  transposed,
} from "../entries.ts";
import { checkEntries, order } from "../limits.ts";
import { chooseVariable } from "../names.ts";
import type { Parsed } from "../parsed.ts";
import { checkNpy, countOf, type NpyArray, npyEntries, npyValues, openNpy } from "./npy.ts";
import { decode } from "../text/text.ts";

type Named = NpyArray & { name: string };

export function isNpz(members: Member[]): boolean {
  return members.length > 0 && members.every(({ name }) => name.endsWith(".npy"));
}

export async function parseNpz(members: Member[], variable: string | undefined): Promise<Parsed> {
  const nameOf = ({ name }: Member) => name.slice(0, -".npy".length);
  const has = (key: string) => members.some((member) => nameOf(member) === key);
  if (variable === undefined && (has("indptr") || (has("format") && has("shape")))) {
    const arrays: Named[] = [];
    const screen = (head: Uint8Array) => checkEntries(countOf(openNpy(head)));
    for (const member of members) {
      arrays.push({ name: nameOf(member), ...openNpy(await member.read(screen)) });
    }
    return { entries: sparseEntries(arrays), format: "SciPy's .npz", layout: "compressed" };
  }
  // The headers are enough to choose by, and to refuse by.
  const headers = [];
  for (const member of members) {
    headers.push({ name: nameOf(member), member, ...openNpy(await headOf(member)) });
  }
  const chosen = chooseVariable(headers, variable);
  checkNpy(chosen);
  return {
    entries: npyEntries(openNpy(await chosen.member.read())),
    format: "NumPy's .npz",
    layout: "dense",
    notes: [`variable ${chosen.name}`],
  };
}

function sparseEntries(arrays: Named[]): Entries {
  const array = (key: string): NpyArray => {
    const found = arrays.find(({ name }) => name === key);
    if (found) return found;
    throw new InputError(`the array ${quote(key)} is missing; write with scipy.sparse.save_npz`);
  };
  const list = (key: string) => npyValues(array(key)).values;
  const format = decode(array("format").body.subarray(0, 64)).replaceAll("\0", "");
  const n = order(list("shape")), data = array("data");
  switch (format) {
    case "csr":
    case "csc": {
      const entries = fromCompressed(n, list("indptr"), list("indices"), npyValues(data));
      return format === "csr" ? entries : transposed(entries);
    }
    case "coo": {
      // SciPy's arrays of any dimension keep their indices as the rows of one array.
      const joined = arrays.find(({ name }) => name === "coords");
      const [rows, columns] = (joined ? twoRows(joined) : [list("row"), list("col")])
        .map((indices) => toIndices(indices, n));
      const values = npyValues(data), count = values.values.length;
      agree(rows.length === count && columns.length === count, "row, col and data");
      return { n, rows, columns, ...values };
    }
    case "bsr":
      return fromBlocks(n, list("indptr"), list("indices"), data);
    case "dia":
      return fromDiagonals(n, list("offsets"), data);
  }
  throw new InputError(`the format must be csr, csc, coo, bsr or dia, but is ${quote(format)}`);
}

function twoRows(array: NpyArray): Float64Array[] {
  const { values } = npyValues(array), [height, count] = array.shape;
  agree(array.shape.length === 2 && height === 2, "shape and coords");
  return [0, 1].map((i) =>
    array.byColumns
      ? values.filter((_, at) => at % 2 === i)
      : values.subarray(i * count, (i + 1) * count)
  );
}

function agree(agreed: boolean, arrays: string): void {
  if (!agreed) throw new InputError(`the arrays ${arrays} do not agree`);
}

/** `data[b, r, c]` is in row r and column c of block b. */
function fromBlocks(
  n: number,
  pointers: Float64Array,
  indices: Float64Array,
  data: NpyArray,
): Entries {
  const [count, height, width] = data.shape;
  agree(
    data.shape.length === 3 && count === indices.length && n % height === 0 && n % width === 0,
    "shape, indices and data",
  );
  const rows = expandPointers(pointers, n / height, count), columns = toIndices(indices, n / width);
  return collect(n, npyValues(data), (put) => {
    for (let b = 0; b < rows.length; b++) {
      for (let r = 0; r < height; r++) {
        for (let c = 0; c < width; c++) {
          const at = data.byColumns ? b + count * (r + height * c) : c + width * (r + height * b);
          put(rows[b] * height + r, columns[b] * width + c, at);
        }
      }
    }
  });
}

/** `data[d, j]` is in column j, on the diagonal `offsets[d]`. */
function fromDiagonals(n: number, offsets: Float64Array, data: NpyArray): Entries {
  const [count, length] = data.shape;
  agree(
    data.shape.length === 2 && count === offsets.length && offsets.every(Number.isInteger),
    "offsets and data",
  );
  return collect(n, npyValues(data), (put) => {
    offsets.forEach((offset, d) => {
      for (let j = Math.max(0, offset); j < Math.min(n, length, n + offset); j++) {
        put(j - offset, j, data.byColumns ? d + count * j : j + length * d);
      }
    });
  });
}
