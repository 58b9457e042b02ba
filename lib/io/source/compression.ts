/** Expands compressed data, within a limit. */
import { Buffer } from "node:buffer";
import { InputError } from "../../errors.ts";
import { bzip2Library } from "../libraries.ts";
import { checkBytes } from "../limits.ts";

/** Up to this many bytes are kept before we know that the whole is within the limit. */
const ON_TRUST = 2 ** 28;
const PIECE = 2 ** 18;
/** Twice what gzip can reach. bzip2 can reach millions, and is too slow to run to the limit. */
const MAX_RATIO = 2000;

/** The result of `job`, with whatever a library throws put down to the data. */
export async function unpacking<T>(format: string, job: () => Promise<T>): Promise<T> {
  try {
    return await job();
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const detail = (cause as Error).message;
    throw new InputError(`the ${format} data is damaged or cut short (${detail})`, { cause });
  }
}

/** All that `pour` gives. Long output is counted first and kept on a second run. */
export async function gather(
  pour: (take: (piece: Uint8Array) => void) => unknown,
  maxBytes: number,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  await pour((piece) => {
    checkBytes(size += piece.length, maxBytes);
    if (size <= ON_TRUST) pieces.push(piece);
    else pieces.length = 0;
  });
  if (size <= ON_TRUST) return Buffer.concat(pieces);
  const whole = new Uint8Array(size);
  size = 0;
  await pour((piece) => {
    whole.set(piece, size);
    size += piece.length;
  });
  return whole;
}

export async function inflate(
  format: "gzip" | "zlib",
  bytes: Uint8Array,
  maxBytes: number,
): Promise<Uint8Array> {
  // Unlike DecompressionStream, this reads the gzip files of several members that bgzip writes.
  const { createGunzip, createInflate } = await import("node:zlib");
  const create = format === "gzip" ? createGunzip : createInflate;
  const pour = async (take: (piece: Uint8Array) => void) => {
    for await (const piece of create({ chunkSize: PIECE }).end(bytes)) take(piece);
  };
  return unpacking(format, () => gather(pour, maxBytes));
}

export async function bunzip(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
  const bzip2 = await bzip2Library();
  const plausible = Math.max(2 ** 26, MAX_RATIO * bytes.length);
  const pour = (take: (piece: Uint8Array) => void) => {
    let at = 0, piece = new Uint8Array(PIECE), filled = 0, size = 0;
    const readByte = () => {
      if (at === bytes.length) throw new Error("unexpected end of file");
      return bytes[at++];
    };
    const read = (into: Uint8Array, from: number, length: number) => {
      for (let i = 0; i < length; i++) into[from + i] = readByte();
      return length;
    };
    const writeByte = (byte: number) => {
      piece[filled++] = byte;
      if (filled < PIECE) return;
      if ((size += PIECE) > plausible) {
        throw new InputError(
          `the bzip2 data expands past the limit of ${MAX_RATIO} times its size`,
        );
      }
      take(piece);
      piece = new Uint8Array(PIECE), filled = 0;
    };
    // Parallel compressors write one stream after another.
    while (at < bytes.length) bzip2.decode({ readByte, read }, { writeByte });
    take(piece.subarray(0, filled));
  };
  return unpacking("bzip2", () => gather(pour, maxBytes));
}
