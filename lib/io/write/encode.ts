/** The files that we write for a matrix. They are stored formats: docs/formats.md fixes them. */
import { Buffer } from "node:buffer";
import type { Csr } from "../../space/csr.ts";
import { formatDecimal } from "../text/decimal.ts";
import type { Values } from "../entries.ts";
import { zipLibrary } from "../libraries.ts";
import { NPY_MAGIC } from "../binary/npy.ts";

/** Every entry of a vector or a matrix, row by row. */
export interface FullArray extends Values {
  shape: number[];
}

/** Text is handed on in pieces of about this length, so that a large file needs little memory. */
const PIECE = 2 ** 18;

export function* encodeMarket(A: Csr | FullArray, comments: readonly string[]): Generator<string> {
  let text = `%%MatrixMarket matrix ${"indptr" in A ? "coordinate" : "array"} ` +
    `${A.imag ? "complex" : "real"} general\n`;
  for (const line of comments.flatMap((comment) => comment.split(/\r\n?|\n/))) {
    text += `% ${line}`.trimEnd() + "\n";
  }
  for (const line of "indptr" in A ? coordinateLines(A) : arrayLines(A)) {
    if ((text += line + "\n").length < PIECE) continue;
    yield text;
    text = "";
  }
  yield text;
}

function spell(values: Float64Array, imag: Float64Array | null | undefined, k: number): string {
  return formatDecimal(values[k]) + (imag ? ` ${formatDecimal(imag[k])}` : "");
}

function* coordinateLines({ n, indptr, indices, data, imag }: Csr): Generator<string> {
  yield `${n} ${n} ${data.length}`;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      yield `${i + 1} ${indices[k] + 1} ${spell(data, imag, k)}`;
    }
  }
}

function* arrayLines({ shape: [height, width = 1], values, imag }: FullArray): Generator<string> {
  yield `${height} ${width}`;
  for (let j = 0; j < width; j++) {
    for (let i = 0; i < height; i++) yield spell(values, imag, i * width + j);
  }
}

/** Version 1.0 of .npy, whose data starts at a multiple of 64 bytes. */
function npy(type: string, shape: number[], data: ArrayBufferView): Uint8Array[] {
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const length = Math.ceil((fields.length + 11) / 64) * 64 - 10;
  const header = NPY_MAGIC + String.fromCharCode(1, 0, length, 0) + fields.padEnd(length - 1) +
    "\n";
  return [
    Uint8Array.from(header, (letter) => letter.charCodeAt(0)),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ];
}

export function encodeNpy({ shape, values, imag }: FullArray): Uint8Array[] {
  if (!imag) return npy("<f8", shape, values);
  const pairs = new Float64Array(2 * values.length);
  for (let k = 0; k < values.length; k++) pairs[2 * k] = values[k], pairs[2 * k + 1] = imag[k];
  return npy("<c16", shape, pairs);
}

/** What `scipy.sparse.save_npz` writes for compressed rows, or `numpy.savez` for one array. */
export async function encodeNpz(A: Csr | FullArray): Promise<Uint8Array> {
  const arrays = !("indptr" in A) ? { arr_0: encodeNpy(A) } : {
    indices: npy("<i4", [A.indices.length], A.indices),
    indptr: npy("<i4", [A.n + 1], A.indptr),
    format: npy("|S3", [], new TextEncoder().encode("csr")),
    shape: npy("<i8", [2], BigInt64Array.of(BigInt(A.n), BigInt(A.n))),
    data: encodeNpy({ shape: [A.data.length], values: A.data, imag: A.imag ?? undefined }),
  };
  const { ZipWriter, Uint8ArrayReader, Uint8ArrayWriter } = await zipLibrary();
  // With a fixed date, the same matrix gives the same bytes.
  const zip = new ZipWriter(new Uint8ArrayWriter(), {
    useWebWorkers: false,
    extendedTimestamp: false,
    lastModDate: new Date(1980, 0, 1),
  });
  for (const [name, pieces] of Object.entries(arrays)) {
    await zip.add(`${name}.npy`, new Uint8ArrayReader(Buffer.concat(pieces)));
  }
  return zip.close();
}
