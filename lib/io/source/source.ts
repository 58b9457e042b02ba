/** The bytes behind a path. */
import { InputError } from "../../errors.ts";
import { checkBytes } from "../limits.ts";
import { type Blocks, CR, LF } from "../text/scanner.ts";
import { drain, type Intake } from "./intake.ts";

export const BLOCK = 2 ** 20;

/** A file as Deno takes it: a string that spells a file: URL would be taken for a path. */
export function toFile(path: string | URL): string | URL {
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(`${path}`)?.[1].toLowerCase();
  if (scheme === undefined) return path;
  if (scheme === "file" && URL.canParse(path)) return new URL(path);
  throw new InputError(`a URL that starts with ${scheme}:// is not a file on this machine`);
}

/** Why a file could not be used, in plain words. */
export function fileFault(error: unknown, access: "read" | "write"): string {
  const { NotCapable, NotFound, PermissionDenied, IsADirectory } = Deno.errors;
  if (error instanceof NotCapable) return `Deno has no permission; run it with --allow-${access}`;
  if (error instanceof NotFound) return `there is no such ${access === "read" ? "file" : "folder"}`;
  if (error instanceof PermissionDenied) return `the system denies permission to ${access} it`;
  if (error instanceof IsADirectory) return "it is a folder, not a file";
  return error instanceof Error ? error.message : `${error}`;
}

/**
 * Reads a file. If its first bytes pass `streams`, it goes to `parse` a block at a time: a large
 * file takes longer to bring into fresh memory than to parse. Otherwise its bytes come back.
 */
export async function readFile<T>(
  path: string | URL,
  intake: Intake,
  streams: (head: Uint8Array) => boolean,
  parse: (blocks: Blocks) => T,
): Promise<T | Uint8Array> {
  const fail = (cause: unknown): never => {
    throw new InputError(fileFault(cause, "read"), { cause });
  };
  const file = await Deno.open(toFile(path)).catch(fail), { isFile, size } = await file.stat();
  // A pipe has no size to check beforehand.
  if (!isFile) return drain(file.readable, intake).catch(fail);
  const readAt = (offset: number, into: Uint8Array): Uint8Array => {
    let filled = 0;
    try {
      file.seekSync(offset, Deno.SeekMode.Start);
      for (let count; filled < into.length && (count = file.readSync(into.subarray(filled)));) {
        filled += count;
      }
    } catch (cause) {
      fail(cause);
    }
    return into.subarray(0, filled);
  };
  try {
    checkBytes(size, intake.maxBytes);
    const head = size > BLOCK ? readAt(0, new Uint8Array(BLOCK)) : undefined;
    if (head && streams(head)) return parse({ [Symbol.iterator]: () => wholeLines(readAt) });
    if (head) intake.screen?.(head);
    return readAt(0, new Uint8Array(size));
  } finally {
    file.close();
  }
}

function* wholeLines(readAt: (offset: number, into: Uint8Array) => Uint8Array) {
  for (let offset = 0, room = new Uint8Array(BLOCK);;) {
    const block = readAt(offset, room);
    if (block.length === 0) return;
    // A CR in the last place may be half of a CRLF.
    const end = block.length < room.length
      ? block.length
      : (block.lastIndexOf(LF) + 1 || block.lastIndexOf(CR, -2) + 1);
    if (end === 0) room = new Uint8Array(2 * room.length);
    else yield block.subarray(0, end);
    offset += end;
  }
}
