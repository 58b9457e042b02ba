/** Text as people save it. The parsers see UTF-8 or Latin-1 bytes, with no byte-order mark. */
import { Buffer } from "node:buffer";

/** Whether `bytes` holds the characters of `magic`, one byte each, from `offset`. */
export function startsWith(bytes: Uint8Array, magic: string, offset = 0): boolean {
  return [...magic].every((letter, i) => bytes[offset + i] === letter.charCodeAt(0));
}

/** `bytes` without a byte-order mark, and in UTF-8 if they were in UTF-16. */
export function normalizeText(bytes: Uint8Array): Uint8Array {
  if (startsWith(bytes, "\xef\xbb\xbf")) return normalizeText(bytes.subarray(3));
  const encoding = utf16(bytes);
  if (!encoding) return bytes;
  // In pieces, because a string holds only 512 MB.
  const decoder = new TextDecoder(encoding), pieces = [], size = 2 ** 24;
  for (let at = 0; at < bytes.length; at += size) {
    const stream = at + size < bytes.length;
    pieces.push(
      new TextEncoder().encode(decoder.decode(bytes.subarray(at, at + size), { stream })),
    );
  }
  return Buffer.concat(pieces);
}

function utf16(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  // With no mark: nearly all the characters are ASCII, so every second byte is zero.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number) => head.filter((byte, i) => i % 2 === parity && byte === 0).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 4 && even <= odd / 16) return "utf-16le";
  if (even > head.length / 4 && odd <= even / 16) return "utf-16be";
}

/** `bytes` as UTF-8, or as Latin-1 if they are not that. */
export function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}
