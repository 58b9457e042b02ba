/** Expands compressed data, within a limit. */
import { InputError } from "../../errors.ts";
import { bzip2Library } from "../libraries.ts";
import { startsWith } from "../text/text.ts";
import { gather, type Intake } from "./intake.ts";

export const GZIP_MAGIC = "\x1f\x8b";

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

export async function inflate(
  format: "gzip" | "zlib" | "brotli",
  bytes: Uint8Array,
  intake: Intake,
): Promise<Uint8Array> {
  // Unlike DecompressionStream, this reads the gzip files of several members that bgzip writes.
  const { createGunzip, createInflate, createBrotliDecompress } = await import("node:zlib");
  const create =
    { gzip: createGunzip, zlib: createInflate, brotli: createBrotliDecompress }[format];
  const pour = async (take: (piece: Uint8Array) => void) => {
    for await (const piece of create({ chunkSize: PIECE }).end(bytes)) take(piece);
  };
  return unpacking(format, () => gather(pour, intake));
}

/** Like gzip itself, this passes over bytes that follow the last member, and says how many. */
export async function gunzip(
  bytes: Uint8Array,
  intake: Intake,
): Promise<{ content: Uint8Array; trailing: number }> {
  try {
    return { content: await inflate("gzip", bytes, intake), trailing: 0 };
  } catch (error) {
    // Only the library's errors have a cause; ours are about limits.
    const end = (error as Error).cause ? await endOfMembers(bytes, intake).catch(() => NaN) : NaN;
    if (!(end < bytes.length)) throw error;
    const content = await inflate("gzip", bytes.subarray(0, end), intake);
    return { content, trailing: bytes.length - end };
  }
}

/** A member is a header with optional fields, deflated data, and a checksum (RFC 1952). */
async function endOfMembers(bytes: Uint8Array, { maxBytes }: Intake): Promise<number> {
  const { createInflateRaw } = await import("node:zlib");
  const CHECKED = 2, EXTRA = 4, NAME = 8, COMMENT = 16;
  let at = 0, size = 0;
  while (startsWith(bytes, GZIP_MAGIC, at)) {
    const flags = bytes[at + 3];
    at += 10;
    if (flags & EXTRA) at += 2 + bytes[at] + 256 * bytes[at + 1];
    for (const text of [NAME, COMMENT]) if (flags & text) at = bytes.indexOf(0, at) + 1 || NaN;
    if (flags & CHECKED) at += 2;
    const data = createInflateRaw({ chunkSize: PIECE });
    for await (const piece of data.end(bytes.subarray(at))) {
      if ((size += piece.length) > maxBytes) return NaN;
    }
    at += data.bytesWritten + 8;
  }
  // One byte of the magic number is a member that was cut short.
  return at === bytes.length - 1 && startsWith(bytes, GZIP_MAGIC[0], at) ? NaN : at;
}

export async function bunzip(bytes: Uint8Array, intake: Intake): Promise<Uint8Array> {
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
  return unpacking("bzip2", () => gather(pour, intake));
}
