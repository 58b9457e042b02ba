/** From a path, a URL or bytes to a matrix: the content, never the name, tells the format. */
import { unescape } from "node:querystring";
import { InputError, noSurplus, reject } from "../errors.ts";
import type { Matrix } from "../operators/matrix.ts";
import { toMatrix } from "./account.ts";
import { isMatlab, parseMatlab } from "./binary/matlab.ts";
import { checkNpy, NPY_MAGIC, npyEntries, openNpy } from "./binary/npy.ts";
import { isNpz, parseNpz } from "./binary/npz.ts";
import { isPetsc, parsePetsc } from "./binary/petsc.ts";
import { refuseForeign, refuseWorkbook } from "./foreign.ts";
import { checkBytes } from "./limits.ts";
import { type ReadOptions, type Settings, settle } from "./options.ts";
import type { Parsed } from "./parsed.ts";
import { chooseMember, openTar, openZip } from "./source/archive.ts";
import { bunzip, gunzip, GZIP_MAGIC } from "./source/compression.ts";
import { download, isRemote, type OnBytes } from "./source/download.ts";
import { drain } from "./source/intake.ts";
import { readFile } from "./source/source.ts";
import { parseTable } from "./table/table.ts";
import { isBoeing, parseBoeing } from "./text/boeing.ts";
import { isFreeFem, parseFreeFem } from "./text/freefem.ts";
import { isMarket, parseMarket } from "./text/market.ts";
import { isPetscScript, parsePetscScript } from "./text/petsc.ts";
import { decode, normalizeText, startsWith } from "./text/text.ts";

/** The most containers, one within another. */
const MAX_DEPTH = 4;

/**
 * Reads a square matrix from a path, a URL or bytes.
 *
 * The content tells the format: Matrix Market, Harwell-Boeing, Rutherford-Boeing, .npz, .npy,
 * MATLAB level 5, PETSc, FreeFem, or a table of text (dense, triplets, edges or Abaqus's), on its
 * own or in gzip, bzip2, zip or tar. A file that is damaged or ambiguous throws an `InputError`
 * that says why, and the matrix's `reading` says how the file was understood. A path needs
 * `--allow-read`, a URL `--allow-net`, and bytes no permission.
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
  const label = inMemory ? undefined : labelOf(source);
  const A = await readFrom(source, settings, label);
  for (const warning of A.reading!.warnings) {
    console.warn(`readMatrix: ${label ?? "the matrix"}: ${warning}`);
  }
  return A;
}

/** `readMatrix` without its checks, and with its warnings left in the matrix. */
export function readFrom(
  source: string | URL | Uint8Array,
  settings: Settings,
  label: string | undefined,
): Promise<Matrix> {
  return naming(label, async () => toMatrix(await load(source, settings), settings, label));
}

/** The bytes of a source that can be read only once, or only slowly. */
export function receive(
  source: string | ReadableStream<Uint8Array>,
  { maxBytes, timeout }: Settings,
  label: string | undefined,
  onBytes?: OnBytes,
): Promise<Uint8Array> {
  return naming(
    label,
    () =>
      typeof source === "string"
        ? download(source, { maxBytes, screen }, timeout, onBytes)
        : drain(source, { maxBytes, screen }),
  );
}

/** Makes the errors of `job` name the source. */
async function naming<T>(label: string | undefined, job: () => Promise<T>): Promise<T> {
  try {
    return await job();
  } catch (error) {
    if (error instanceof InputError) {
      const message = `cannot read ${label ?? "the matrix"}: ${error.message}`;
      error.stack = error.stack?.replace(error.message, () => message);
      error.message = message;
    }
    throw error;
  }
}

/** A source as messages name it: without a URL's password or query, which may be secret. */
export function labelOf(source: string | URL): string | undefined {
  if (!isRemote(source)) {
    return `${source}`.startsWith("file:") ? unescape(`${source}`) : `${source}`;
  }
  const url = URL.parse(source);
  return url?.host ? url.origin + unescape(url.pathname) : undefined;
}

/** A dense array's header tells whether the gigabytes behind it are worth reading. */
function screen(head: Uint8Array): void {
  if (startsWith(head, NPY_MAGIC)) checkNpy(openNpy(head));
}

async function load(source: string | URL | Uint8Array, settings: Settings): Promise<Parsed> {
  const { maxBytes, timeout } = settings, intake = { maxBytes, screen };
  const streams = (head: Uint8Array) => startsWith(head, "%%MatrixMarket");
  const content = source instanceof Uint8Array
    ? source
    : isRemote(source)
    ? await download(source, intake, timeout)
    : await readFile(source, intake, streams, (blocks) => parseMarket(blocks, settings));
  if (!(content instanceof Uint8Array)) return content;
  checkBytes(content.length, maxBytes);
  return parse(content, settings, 0);
}

async function parse(bytes: Uint8Array, settings: Settings, depth: number): Promise<Parsed> {
  if (depth > MAX_DEPTH) throw new InputError(`it is packed more than ${MAX_DEPTH} times over`);
  const { maxBytes, member, variable } = settings, intake = { maxBytes, screen };
  const inside = (content: Uint8Array) => parse(content, settings, depth + 1);
  if (startsWith(bytes, GZIP_MAGIC)) {
    const { content, trailing } = await gunzip(bytes, intake), parsed = await inside(content);
    const warning = `the ${trailing} bytes that follow the gzip data are ignored`;
    return trailing === 0 ? parsed : { ...parsed, warnings: [...parsed.warnings ?? [], warning] };
  }
  if (startsWith(bytes, "BZh")) return inside(await bunzip(bytes, intake));
  if (startsWith(bytes, NPY_MAGIC)) {
    return { entries: npyEntries(openNpy(bytes)), format: "NumPy's .npy", layout: "dense" };
  }
  if (isPetsc(bytes)) return parsePetsc(bytes, variable);
  if (isMatlab(bytes)) return parseMatlab(bytes, settings);

  const zip = startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "PK\x05\x06");
  const tar = startsWith(bytes, "ustar\0", 257) || startsWith(bytes, "ustar  \0", 257);
  if (!zip && !tar) return parseText(bytes, settings);
  const members = await (zip ? openZip(bytes, maxBytes) : openTar(bytes));
  refuseWorkbook(members);
  if (member === undefined && isNpz(members)) return parseNpz(members, variable);
  const { name, read } = await chooseMember(members, member);
  const parsed = await parse(await read(screen), { ...settings, member: undefined }, depth + 1);
  return { name, ...parsed, notes: [`member ${name}`, ...parsed.notes ?? []] };
}

function parseText(bytes: Uint8Array, settings: Settings): Parsed | Promise<Parsed> {
  refuseForeign(bytes);
  const text = normalizeText(bytes), head = decode(text.subarray(0, 2 ** 14));
  if (text !== bytes) refuseForeign(text);
  if (isBoeing(head)) return parseBoeing(text, settings);
  if (isMarket(head)) return parseMarket([text], settings);
  if (isFreeFem(head)) return parseFreeFem(text, settings);
  if (isPetscScript(head)) return parsePetscScript(text, settings.variable);
  if (head.includes("\0")) throw new InputError("it is binary, and in no format that we read");
  return parseTable(text, settings);
}
