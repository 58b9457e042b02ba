/** The bytes behind a path or a URL. */
import { Buffer } from "node:buffer";
import { InputError } from "../errors.ts";
import { checkBytes } from "./limits.ts";

export function isRemote(source: string | URL): boolean {
  return /^(https?:\/\/|data:|blob:)/i.test(`${source}`);
}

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

export async function readFile(path: string | URL, maxBytes: number): Promise<Uint8Array> {
  try {
    const file = toFile(path), { isFile, size } = await Deno.stat(file);
    // A pipe has no size to check beforehand.
    if (!isFile) return await drain((await Deno.open(file)).readable, maxBytes);
    checkBytes(size, maxBytes);
    return await Deno.readFile(file);
  } catch (cause) {
    throw new InputError(fileFault(cause, "read"), { cause });
  }
}

export async function download(url: string | URL, maxBytes: number): Promise<Uint8Array> {
  const abandon = new AbortController();
  try {
    const { ok, status, statusText, headers, body } = await fetch(url, { signal: abandon.signal });
    if (!ok) throw new InputError(`the server answered HTTP ${status} ${statusText}`.trim());
    checkBytes(Number(headers.get("content-length")), maxBytes);
    return body ? await drain(body, maxBytes) : new Uint8Array();
  } catch (cause) {
    abandon.abort();
    if (cause instanceof InputError) throw cause;
    const { message, cause: detail } = cause as Error;
    const fault = cause instanceof Deno.errors.NotCapable
      ? "Deno has no permission; run it with --allow-net"
      : `the download failed: ${detail instanceof Error ? detail.message : message}`;
    throw new InputError(fault, { cause });
  }
}

async function drain(stream: ReadableStream<Uint8Array>, maxBytes: number): Promise<Uint8Array> {
  const pieces = [];
  let size = 0;
  for await (const piece of stream) {
    checkBytes(size += piece.length, maxBytes);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}
