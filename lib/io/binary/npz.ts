/** A zip of .npy files: a sparse matrix from SciPy's `save_npz`, or the arrays of `numpy.savez`. */
import { InputError, quote } from "../../errors.ts";
import type { Member } from "../source/archive.ts";
import {
  collect,
  type Entries,
  expandPointers,
  fromCompressed,
  type Parsed,
  toIndices,
  transposed,
} from "../entries.ts";
import { order } from "../limits.ts";
import { chooseVariable } from "../names.ts";
import { type NpyArray, npyEntries, npyValues, openNpy } from "./npy.ts";
import { decode } from "../text/text.ts";

type Named = NpyArray & { name: string };

export function isNpz(members: Member[]): boolean {
  return members.length > 0 && members.every(({ name }) => name.endsWith(".npy"));
}

export async function parseNpz(members: Member[], variable: string | undefined): Promise<Parsed> {
  const arrays: Named[] = [];
  for (const { name, read } of members) {
    arrays.push({ name: name.slice(0, -".npy".length), ...openNpy(await read()) });
  }
  const has = (key: string) => arrays.some(({ name }) => name === key);
  if (variable === undefined && (has("indptr") || (has("format") && has("shape")))) {
    return { entries: sparseEntries(arrays) };
  }
  return { entries: npyEntries(chooseVariable(arrays, variable)) };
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
      const rows = toIndices(list("row"), n), columns = toIndices(list("col"), n);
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
