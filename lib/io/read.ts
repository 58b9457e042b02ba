/** From a path, a URL or bytes to a matrix: the content, never the name, tells the format. */
import { unescape } from "node:querystring";
import { InputError, noSurplus, reject } from "../errors.ts";
import { Matrix, matrix } from "../operators/matrix.ts";
import { chooseMember, openTar, openZip } from "./source/archive.ts";
import { isBoeing, parseBoeing } from "./text/boeing.ts";
import { bunzip, inflate } from "./source/compression.ts";
import type { Parsed } from "./entries.ts";
import { refuseForeign, refuseWorkbook } from "./foreign.ts";
import { checkBytes } from "./limits.ts";
import { isMarket, parseMarket } from "./text/market.ts";
import { isMatlab, parseMatlab } from "./binary/matlab.ts";
import { stem } from "./names.ts";
import { NPY_MAGIC, npyEntries, openNpy } from "./binary/npy.ts";
import { isNpz, parseNpz } from "./binary/npz.ts";
import { type ReadOptions, type Settings, settle } from "./options.ts";
import { download, isRemote, readFile } from "./source/source.ts";
import { parseTable } from "./table/table.ts";
import { decode, normalizeText, startsWith } from "./text/text.ts";

/** The most containers, one within another. */
const MAX_DEPTH = 4;

/**
 * Reads a square matrix from a path, a URL or bytes.
 *
 * The content tells the format: Matrix Market, Harwell-Boeing, Rutherford-Boeing, .npz, .npy,
 * MATLAB level 5, or a table of text, on its own or in gzip, bzip2, zip or tar. A file that is
 * damaged or ambiguous throws an `InputError` that says why. A path needs `--allow-read`, a URL
 * `--allow-net`, and bytes no permission.
 *
 * @example
 * ```ts
 * import { readMatrix } from "../../mod.ts";
 *
 * const file = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 4\n2 1 -1\n";
 * const A = await readMatrix(new TextEncoder().encode(file));
 * console.log(A.n, A.nnz, A.symmetric);
 * ```
 */
export async function readMatrix(
  source: string | URL | Uint8Array,
  options: ReadOptions = {},
): Promise<Matrix> {
  noSurplus("readMatrix", arguments, 2);
  const settings = settle(options), inMemory = source instanceof Uint8Array;
  if (
    !inMemory && !(source instanceof URL) && (typeof source !== "string" || /^$|\n/.test(source))
  ) {
    reject("the source", "a path, a URL or a Uint8Array of the file's bytes", source);
  }
  const label = inMemory ? undefined : labelOf(source), subject = label ?? "the matrix";
  try {
    const { entries, name = label, comments = [], warning } = await load(source, settings);
    if (warning) console.warn(`readMatrix: ${subject}: ${warning}`);
    const words = {
      name: name && stem(name),
      comments: warning ? [...comments, warning] : comments,
    };
    return "indptr" in entries ? new Matrix(entries, words) : matrix(entries, words);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message, cause } = error;
    throw new InputError(`cannot read ${subject}: ${message}`, cause ? { cause } : {});
  }
}

/** A source as messages name it: without a URL's password or query, which may be secret. */
function labelOf(source: string | URL): string | undefined {
  if (!isRemote(source)) {
    return `${source}`.startsWith("file:") ? unescape(`${source}`) : `${source}`;
  }
  const url = URL.parse(source);
  return url?.host ? url.origin + unescape(url.pathname) : undefined;
}

async function load(source: string | URL | Uint8Array, settings: Settings): Promise<Parsed> {
  const { maxBytes } = settings;
  const content = source instanceof Uint8Array
    ? source
    : isRemote(source)
    ? await download(source, maxBytes)
    : await readFile(source, maxBytes, (head) => startsWith(head, "%%MatrixMarket"), parseMarket);
  if (!(content instanceof Uint8Array)) return content;
  checkBytes(content.length, maxBytes);
  return parse(content, settings, 0);
}

async function parse(bytes: Uint8Array, settings: Settings, depth: number): Promise<Parsed> {
  if (depth > MAX_DEPTH) throw new InputError(`it is packed more than ${MAX_DEPTH} times over`);
  const { maxBytes, member, variable } = settings;
  const inside = (content: Uint8Array) => parse(content, settings, depth + 1);
  if (startsWith(bytes, "\x1f\x8b")) return inside(await inflate("gzip", bytes, maxBytes));
  if (startsWith(bytes, "BZh")) return inside(await bunzip(bytes, maxBytes));
  if (startsWith(bytes, NPY_MAGIC)) return { entries: npyEntries(openNpy(bytes)) };
  if (isMatlab(bytes)) return parseMatlab(bytes, settings);

  const zip = startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "PK\x05\x06");
  const tar = startsWith(bytes, "ustar\0", 257) || startsWith(bytes, "ustar  \0", 257);
  if (!zip && !tar) return parseText(bytes, settings);
  const members = await (zip ? openZip(bytes, maxBytes) : openTar(bytes));
  refuseWorkbook(members);
  if (member === undefined && isNpz(members)) return parseNpz(members, variable);
  const { name, read } = chooseMember(members, member);
  return { name, ...await parse(await read(), { ...settings, member: undefined }, depth + 1) };
}

function parseText(bytes: Uint8Array, settings: Settings): Parsed | Promise<Parsed> {
  refuseForeign(bytes);
  const text = normalizeText(bytes), head = decode(text.subarray(0, 2 ** 14));
  if (text !== bytes) refuseForeign(text);
  if (isBoeing(head)) return parseBoeing(text);
  if (isMarket(head)) return parseMarket([text]);
  if (head.includes("\0")) throw new InputError("it is binary, and in no format that we read");
  return parseTable(text, settings);
}
