import { gunzipSync } from "node:zlib";
import { type Matrix, matrix } from "../operators/matrix.ts";
import { parseMarket } from "./market.ts";
import { normalizeText, startsWith } from "./text.ts";

/** Reads a square matrix from a Matrix Market file, plain or gzipped. */
export async function readMatrix(source: string | URL | Uint8Array): Promise<Matrix> {
  let bytes = source instanceof Uint8Array ? source : await Deno.readFile(source);
  if (startsWith(bytes, "\x1f\x8b")) bytes = gunzipSync(bytes);
  const { entries, comments } = parseMarket(normalizeText(bytes));
  const name = source instanceof Uint8Array
    ? undefined
    : `${source}`.split("/").pop()?.split(".")[0];
  return matrix(entries, { name, comments });
}
