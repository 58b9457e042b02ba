/** Taking bytes in piece by piece, and refusing what is too large before it has all come. */
import { Buffer } from "node:buffer";
import { checkBytes } from "../limits.ts";

/** Enough of the start of a file to hold its header. */
export const HEAD = 2 ** 17;
/** Up to this many bytes are kept before we know that the whole is within the limit. */
const ON_TRUST = 2 ** 28;

export interface Intake {
  maxBytes: number;
  /** Sees the first `HEAD` bytes or more of a longer file, and throws if the rest is no use. */
  screen?(head: Uint8Array): void;
}

/** A function that adds a piece to `pieces`, and gives the size so far. */
function keeper(pieces: Uint8Array[], { maxBytes, screen }: Intake): (piece: Uint8Array) => number {
  let size = 0;
  return (piece) => {
    const before = size;
    checkBytes(size += piece.length, maxBytes);
    pieces.push(piece);
    if (before < HEAD && size >= HEAD) screen?.(Buffer.concat(pieces));
    return size;
  };
}

export async function drain(
  stream: ReadableStream<Uint8Array>,
  intake: Intake,
  onSize?: (size: number) => void,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [], keep = keeper(pieces, intake);
  for await (const piece of stream) {
    const size = keep(piece);
    onSize?.(size);
  }
  return Buffer.concat(pieces);
}

/** All that `pour` gives. Long output is counted first and kept on a second run. */
export async function gather(
  pour: (take: (piece: Uint8Array) => void) => unknown,
  intake: Intake,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [], keep = keeper(pieces, intake);
  let size = 0;
  await pour((piece) => {
    if ((size = keep(piece)) > ON_TRUST) pieces.length = 0;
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
